using CsCheck;
using PureHDF.Filters;
using Rig.Records.Hdf5;

namespace Rig.Records.Tests.Hdf5;

/// <summary>Whole HDF5 files are written by h5py and read by the built program, in tests/formats.</summary>
public class LzfFilterTests
{
    [Fact]
    public void Literals_and_overlapping_repeats_unpack() => Assert.Equal(
        "abababababababac"u8.ToArray(), Unpacked([1, (byte)'a', (byte)'b', 1 << 5, 1, 7 << 5, 1, 1, 0, (byte)'c'], 16));

    [Fact]
    public void Any_bytes_unpack_to_a_whole_chunk_or_are_refused() =>
        Seeded.Check(Gen.Select(Gen.Byte[0, 40].Array[0, 12], Gen.Int[1, 12]), 5000, drawn =>
        {
            var error = Record.Exception(() => Assert.Equal(drawn.Item2, Unpacked(drawn.Item1, drawn.Item2).Length));
            Assert.True(error is null or InvalidDataException, $"{Convert.ToHexString(drawn.Item1)}: {error}");
        });

    private static byte[] Unpacked(byte[] packed, int size) =>
        new LzfFilter(null).Filter(new FilterInfo(H5FilterFlags.Decompress, [], size, packed)).ToArray();
}
