using Rig.Records.Binary;

namespace Rig.Records.Uff;

/// <summary>Walks a Universal File for what it holds beside functions: a geometry, and modes.</summary>
internal static class UffModel
{
    /// <summary>Gives each dataset but the functions to a reader.</summary>
    /// <returns>Whether the file also holds functions; null if it is no Universal File.</returns>
    public static bool? Read(Stream stream, Action<int, UffRecords> read)
    {
        Span<byte> head = stackalloc byte[InputFile.HeadBytes];
        stream.Position = 0;
        if (!new UffReader().Recognises(head[..stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)]))
        {
            return null;
        }

        stream.Position = 0;
        var datasets = new UffDatasets(stream, _ => false, new Tally(), read);
        datasets.ReadAll();
        return datasets.HasFunctions;
    }

    /// <summary>The same for a path. A pipe can be read only once, so it is left for the reader of samples.</summary>
    public static bool? Read(string path, Action<int, UffRecords> read) =>
        InputFile.IsRegular(path) ? InputFile.Open(path, stream => Read(stream, read)) : null;
}
