namespace Rig.Daemon;

/// <summary>The folder of runs, taken for this process alone.</summary>
internal sealed class DataFolder : IDisposable
{
    private readonly FileStream claim;

    public DataFolder(string path)
    {
        Root = Directory.CreateDirectory(path).FullName;
        try
        {
            claim = new(Path.Combine(Root, "daemon.lock"), FileMode.OpenOrCreate, FileAccess.Write, FileShare.None);
        }
        catch (IOException error)
        {
            throw new UsageException(
                $"Cannot take the data folder {Root}; is another rig serve using it? {error.Message}", error);
        }

        var scratch = Directory.CreateDirectory(Scratch);
        Array.ForEach(scratch.GetFiles(), file => file.Delete());
        Array.ForEach(scratch.GetDirectories(), folder => Disk.Attempt(() => folder.Delete(recursive: true)));
    }

    public string Root { get; }

    /// <summary>The folder for what is still being written or deleted. It is emptied at each start.</summary>
    public string Scratch => Path.Combine(Root, ".partial");

    public string NewScratchPath() => Path.Combine(Scratch, Path.GetRandomFileName());

    public void Dispose() => claim.Dispose();
}
