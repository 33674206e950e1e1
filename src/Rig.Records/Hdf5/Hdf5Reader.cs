using PureHDF;
using Rig.Records.Arrays;
using Rig.Records.Confining;
using Rig.Records.Mat;

namespace Rig.Records.Hdf5;

/// <summary>Reads HDF5 through PureHDF, and MATLAB's -v7.3 files, which are HDF5 after a header of their own.</summary>
internal sealed class Hdf5Reader : IConfinedReader
{
    private const string Advice = "Save each signal as a dataset of real numbers, with the rate in an attribute fs.";

    /// <summary>The library's table of filters is one for the whole process.</summary>
    private static readonly Lock OneAtATime = new();

    public string Name => "HDF5";

    /// <summary>About ten times what a small computer takes to unpack it.</summary>
    public double SecondsPerMegabyte => 1;

    private static ReadOnlySpan<byte> Signature => [0x89, (byte)'H', (byte)'D', (byte)'F', 0x0D, 0x0A, 0x1A, 0x0A];

    public bool Recognises(ReadOnlySpan<byte> head)
    {
        // A block of the user's own may come first, of 512 bytes or a doubling of that.
        for (var start = 0; start < head.Length; start = Math.Max(512, 2 * start))
        {
            if (head[start..].StartsWith(Signature))
            {
                return true;
            }
        }

        return IsMatlab(head);
    }

    public Recording Read(Stream stream, ReadOptions options)
    {
        Span<byte> head = stackalloc byte[Mat5Reader.HeaderBytes];
        var isMatlab = IsMatlab(head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)]);
        stream.Position = 0;
        lock (OneAtATime)
        {
            Internals.ForbidOtherFiles();
            using var file = H5File.Open(stream, leaveOpen: true);
            var workspace = Workspace.For(options, isMatlab ? '.' : '/');
            var datasets = new Datasets(stream.Length, workspace.Complexes, isMatlab);
            if (isMatlab)
            {
                var variables = new Mat73Variables(file, datasets, workspace);
                new MatWalk(workspace, () => ObjectStore.Of(variables.ObjectCells(), bigEndian: false))
                    .Add(variables.Top());
                return workspace.ToRecording("MATLAB 7.3 MAT-file", Mat5Reader.Advice);
            }

            var groups = new Hdf5Groups(datasets, workspace).Read(file, "", 0);
            new MatWalk(workspace, () => ObjectStore.Of([], bigEndian: false)).Add(groups);
            return workspace.ToRecording("HDF5", Advice);
        }
    }

    /// <summary>A MAT-file's header ends with its version, here 0x0200, whatever its text says.</summary>
    private static bool IsMatlab(ReadOnlySpan<byte> head) =>
        head.StartsWith("MATLAB 7.3 MAT-file"u8) || (head.Length >= Mat5Reader.HeaderBytes
            && head[..Mat5Reader.HeaderBytes] is [.., 0, 2, (byte)'I', (byte)'M'] or [.., 2, 0, (byte)'M', (byte)'I']);
}
