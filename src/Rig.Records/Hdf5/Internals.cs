using System.Collections;
using System.Reflection;
using System.Runtime.CompilerServices;
using PureHDF;
using PureHDF.VOL.Native;
using Rig.Records.Binary;

namespace Rig.Records.Hdf5;

/// <summary>
/// What Rig needs of PureHDF 2.2.0 and its public API does not give. Each type is named by a constant, so that the
/// native compiler keeps the member. tests/formats fails if an upgrade moves one.
/// </summary>
internal static class Internals
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;
    private const string Native = "PureHDF.VOL.Native.";

    private static readonly PropertyInfo Reference = typeof(NativeObject).GetProperty("Reference", Any)!;
    private static readonly PropertyInfo Message = typeof(NativeAttribute).GetProperty("Message", Any)!;
    private static readonly PropertyInfo Pipeline = typeof(NativeDataset).GetProperty("InternalFilterPipeline", Any)!;
    private static readonly PropertyInfo Files = typeof(NativeDataset).GetProperty("InternalExternalFileList", Any)!;

    private static readonly PropertyInfo Place =
        Type.GetType(Native + "NativeNamedReference, PureHDF")!.GetProperty("Value", Any)!;

    private static readonly PropertyInfo Data =
        Type.GetType(Native + "AttributeMessage, PureHDF")!.GetProperty("InputData", Any)!;

    private static readonly FieldInfo TypeMessage =
        Type.GetType(Native + "NativeDataType, PureHDF")!.GetField("_dataType", Any)!;

    private static readonly PropertyInfo BitField =
        Type.GetType(Native + "DatatypeMessage, PureHDF")!.GetProperty("BitField", Any)!;

    private static readonly PropertyInfo Order =
        Type.GetType(Native + "IByteOrderAware, PureHDF")!.GetProperty("ByteOrder", Any)!;

    private static readonly PropertyInfo Content =
        Type.GetType(Native + "VariableLengthBitFieldDescription, PureHDF")!.GetProperty("Type", Any)!;

    private static readonly PropertyInfo Filters =
        Type.GetType(Native + "FilterPipelineMessage, PureHDF")!.GetProperty("FilterDescriptions", Any)!;

    private static readonly PropertyInfo FilterId =
        Type.GetType(Native + "FilterDescription, PureHDF")!.GetProperty("Identifier", Any)!;

    /// <summary>
    /// The library follows links, virtual datasets and external storage to any path that a file names, even while it
    /// only lists a group. All three first ask this one delegate whether the path exists, so it is made to say no.
    /// Native code has that delegate built in, so PureHDF.Substitutions.xml takes the searches out of it altogether.
    /// </summary>
    public static void ForbidOtherFiles()
    {
        FileExists(null) = _ => false;
        try
        {
            if (FindLinked(null, null, Environment.ProcessPath ?? "", default, null) is not null)
            {
                throw new RecordException("this build of Rig would follow links to other files, so it reads no HDF5.");
            }
        }
        catch (NotSupportedException)
        {
            // What a search that was taken out does.
        }
    }

    /// <summary>Where an object's header lies, which is what a reference to it holds.</summary>
    public static ulong Address(IH5Object found) => (ulong)Place.GetValue(Reference.GetValue(found))!;

    public static bool IsStoredElsewhere(IH5Dataset dataset) =>
        dataset.Layout.Class == H5DataLayoutClass.VirtualStorage || Files.GetValue(dataset) is not null;

    public static byte[] Bytes(IH5Attribute attribute) =>
        ((Memory<byte>)Data.GetValue(Message.GetValue(attribute))!).ToArray();

    public static List<ushort> FilterIds(IH5Dataset dataset) => Pipeline.GetValue(dataset) is { } pipeline
        ? [.. ((IEnumerable)Filters.GetValue(pipeline)!).Cast<object>()
            .Select(filter => (ushort)FilterId.GetValue(filter)!)]
        : [];

    /// <summary>Whether a type of varying length is a string, and not a sequence.</summary>
    public static bool IsString(IH5DataType type) =>
        Convert.ToInt32(Content.GetValue(BitField.GetValue(TypeMessage.GetValue(type))), null) == 1;

    /// <summary>Null unless the type is a real number, or an enumeration of them.</summary>
    public static NumberFormat? Format(IH5DataType type)
    {
        if (type.Class is not (H5DataTypeClass.FixedPoint or H5DataTypeClass.FloatingPoint))
        {
            return type.Class == H5DataTypeClass.Enumerated ? Format(type.Enumeration.BaseType) : null;
        }

        const int Little = 0, Big = 1;
        var order = Convert.ToInt32(Order.GetValue(BitField.GetValue(TypeMessage.GetValue(type))), null);
        var kind = type.Class == H5DataTypeClass.FloatingPoint ? NumberKind.Float
            : type.FixedPoint.IsSigned ? NumberKind.Signed
            : NumberKind.Unsigned;
        return new NumberFormat(kind, type.Size, order == Big) is { IsKnown: true } format && order is Little or Big
            ? format
            : null;
    }

    [UnsafeAccessor(UnsafeAccessorKind.StaticField, Name = "_fileExists")]
    private static extern ref Func<string, bool> FileExists(
        [UnsafeAccessorType("PureHDF.FilePathUtils, PureHDF")] object? owner);

    [UnsafeAccessor(UnsafeAccessorKind.StaticMethod, Name = "FindExternalFileForLinkAccess")]
    private static extern string? FindLinked(
        [UnsafeAccessorType("PureHDF.FilePathUtils, PureHDF")] object? owner,
        string? folder, string path, H5LinkAccess access, Func<string, bool>? exists);
}
