<!-- Native code has no way to find the other files that an HDF5 file names. See Hdf5/Internals.cs in Rig.Records. -->
<linker>
  <assembly fullname="PureHDF">
    <type fullname="PureHDF.FilePathUtils">
      <method body="remove" signature="System.String FindExternalFileForLinkAccess(System.String,System.String,PureHDF.VOL.Native.H5LinkAccess,System.Func`2&lt;System.String,System.Boolean&gt;)" />
      <method body="remove" signature="System.String FindExternalFileForVirtualDataset(System.String,System.String,PureHDF.VOL.Native.H5DatasetAccess,System.Func`2&lt;System.String,System.Boolean&gt;)" />
      <method body="remove" signature="System.String FindExternalFileForDatasetAccess(System.String,System.String,PureHDF.VOL.Native.H5DatasetAccess,System.Func`2&lt;System.String,System.Boolean&gt;)" />
    </type>
  </assembly>
</linker>
