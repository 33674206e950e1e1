using System.CommandLine;
using Rig.Display;
using Rig.Exports;

namespace Rig.Commands;

/// <summary>The flags that say where an export goes, and the care taken that it destroys nothing.</summary>
internal sealed class ExportTarget
{
    private readonly Option<string> outFlag = new("--out") { Description = "The file to write. Its extension chooses the format.", HelpName = "FILE", Required = true };
    private readonly Option<bool> forceFlag = new("--force") { Description = "Replace that file if it exists." };

    public ExportTarget(Command command) => command.AddAll([outFlag, forceFlag]);

    public string PathIn(ParseResult parse) => parse.GetRequiredValue(outFlag);

    /// <summary>Checks the target before any long work, and gives the step that writes it.</summary>
    public Action<T> Prepare<T>(ParseResult parse, Exporter<T> exporter, IEnumerable<string> sources, Terminal terminal)
    {
        var (path, force) = (PathIn(parse), parse.GetValue(forceFlag));
        var write = exporter.For(path);
        if (Objection(path, force, sources) is { } objection)
        {
            throw new UsageException($"--out: {objection}");
        }

        return content =>
        {
            // A signal waits for the writer, so that the unfinished file is removed and not left behind.
            using var stop = new Interruption();
            WholeFile.Write(path, overwrite: force, write: stream =>
            {
                write(stream, content);
                stop.Token.ThrowIfCancellationRequested();
            });
            terminal.Line($"Wrote the {exporter.Subject} to {path}.");
        };
    }

    private static string? Objection(string path, bool force, IEnumerable<string> sources) =>
        Directory.Exists(path) ? $"{path} is a folder. Name a file."
        : !Directory.Exists(Path.GetDirectoryName(Path.GetFullPath(path))) ? $"there is no folder to hold '{path}'."
        : !Path.Exists(path) ? null
        : sources.Any(source => File.Exists(source) && Resolved(source) == Resolved(path)) ? $"{path} is the measurement itself, and is never replaced. Give another name."
        : force ? null
        : $"{path} exists, and is left as it is. Give another name, or --force to replace it.";

    /// <summary>The full path with every link on it followed.</summary>
    private static string Resolved(string path)
    {
        path = Path.GetFullPath(path);
        if (Path.GetDirectoryName(path) is not { } folder)
        {
            return path;
        }

        var file = new FileInfo(Path.Combine(Resolved(folder), Path.GetFileName(path)));
        return file.LinkTarget is not null && file.ResolveLinkTarget(returnFinalTarget: true) is { } target ? Resolved(target.FullName) : file.FullName;
    }
}
