using System.Text;

namespace Rig.Records.Refusals;

/// <summary>
/// The formats that people bring and Rig does not read. Each is refused by name, with the way to convert it.
/// </summary>
internal sealed class RefusedFormats : IFormatReader
{
    public const string SaveAsCsv =
        "Save the sheet with the samples as CSV (File, Save As), or run: libreoffice --headless --convert-to csv FILE";
    private const string SaveAsLevel5 = "Load it in MATLAB or Octave and save it again as level 5: save('record.mat', '-v7').";
    private const string Unpack = "Unpack it, and give Rig the file inside.";
    private const string ConvertSound = "Convert it to WAV: ffmpeg -i FILE -c:a pcm_s24le record.wav";

    /// <summary>The first bytes, as Latin-1 text, and what the file then is.</summary>
    private static readonly (string Start, string Refusal)[] Signatures =
    [
        ("TDSh", "the index of a TDMS file, which holds no samples. Give the .tdms file beside it."),
        ("Octave-1-", $"in Octave's own binary format, which Rig does not read. {SaveAsLevel5}"),
        ("\u001F\u008B\u0008", $"compressed with gzip. {Unpack}"),
        ("7z\u00BC\u00AF\u0027\u001C", $"a 7-Zip archive. {Unpack}"),
        ("\u00FD7zXZ\0", $"compressed with xz. {Unpack}"),
        ("fLaC", $"a FLAC sound file, which Rig does not read. {ConvertSound}"),
    ];

    /// <summary>Says what a ZIP archive with no NumPy array in it is.</summary>
    public static RecordException Archive(IEnumerable<string> entries) => new("it is " + (entries.Select(entry => entry switch
    {
        "xl/workbook.bin" => $"a binary Excel workbook (.xlsb), which Rig does not read. {SaveAsCsv}",
        "content.xml" => $"an OpenDocument workbook (.ods), which Rig does not read. {SaveAsCsv}",
        _ => null,
    }).FirstOrDefault(refusal => refusal is not null) ?? $"a ZIP archive that is neither NumPy's .npz nor a workbook that Rig knows. {Unpack}"));

    public bool Recognises(ReadOnlySpan<byte> head) => Refusal(head) is not null;

    public Recording Read(Stream stream, ReadOptions options)
    {
        Span<byte> head = stackalloc byte[4096];
        throw new RecordException($"it is {Refusal(head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)])}");
    }

    private static string? Refusal(ReadOnlySpan<byte> head)
    {
        var text = Encoding.Latin1.GetString(head);

        return text.Contains("urn:schemas-microsoft-com:office:spreadsheet", StringComparison.Ordinal)
            ? $"an Excel workbook saved as XML, which Rig does not read. {SaveAsCsv}"
            : Array.Find(Signatures, signature => text.StartsWith(signature.Start, StringComparison.Ordinal)).Refusal;
    }
}
