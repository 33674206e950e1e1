using System.IO.Compression;
using Rig.Records.Arrays;
using Rig.Records.Binary;
using Rig.Records.Confining;
using Rig.Records.Refusals;
using Rig.Records.Workbooks;

namespace Rig.Records.NumPy;

/// <summary>
/// Reads NumPy's .npz: a ZIP archive with one .npy file for each array. A workbook is passed on, and any other
/// archive is refused by name.
/// </summary>
internal sealed class NpzReader : IFormatReader
{
    private const string Extension = ".npy";

    public bool Recognises(ReadOnlySpan<byte> head) => head.StartsWith("PK\u0003\u0004"u8) || head.StartsWith("PK\u0005\u0006"u8);

    public Recording Read(Stream stream, ReadOptions options)
    {
        try
        {
            using var archive = new ZipArchive(stream, ZipArchiveMode.Read, leaveOpen: true);
            var arrays = archive.Entries.Where(entry => entry.FullName.EndsWith(Extension, StringComparison.Ordinal)).ToList();
            if (arrays.Count == 0 && archive.GetEntry(WorkbookReader.MainPart) is not null)
            {
                return Confinement.Of(new WorkbookReader()).Read(stream, options);
            }

            if (arrays.Count == 0)
            {
                throw RefusedFormats.Archive(archive.Entries.Select(entry => entry.FullName));
            }

            var workspace = Workspace.For(options);
            var inflater = new Inflater(arrays.Sum(entry => (double)(ulong)entry.Length));
            foreach (var entry in arrays)
            {
                var name = ChannelNames.Printable(entry.FullName[..^Extension.Length]);
                inflater.Read(entry.Open, $"'{name}{Extension}'", entry.Length, entry.Crc32, content => NpyReader.ReadArray(content, workspace, name));
            }

            return workspace.ToRecording("NumPy archive", NpyReader.Advice);
        }
        catch (InvalidDataException error)
        {
            throw new RecordException("it starts as a ZIP archive (a .npz file or a workbook), but the list of contents at its end is cut short or damaged. Copy or save it again.", error);
        }
    }
}
