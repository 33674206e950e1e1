using System.Text.Json;
using Rig.Display;
using Rig.Monitoring;
using Rig.Records;
using Rig.Results;
using Rig.Runs;
using Rig.Shapes;

namespace Rig.Commands;

/// <summary>Gets the modes of the two sides of <c>rig compare</c>, which may be different kinds of test.</summary>
internal sealed class ComparedSides(ReplaySettings given, Terminal terminal)
{
    // One set of flags serves both sides, so a geometry need not fit both.
    private readonly ReplaySettings settings =
        given with { IsShared = true, Geometry = given.Geometry is { } file ? file with { MustFit = false } : null };

    public (ModeSet Before, ModeSet After) Read(string[] paths)
    {
        var (first, last) = (Stored(paths[0]), Stored(paths[^1]));
        if (paths.Length > 2 && first is null == last is null)
        {
            throw new UsageException($"compare takes two sides, and was given {paths.Length} files. For a test of "
                + "several files, save its result with rig identify --json, and compare that.");
        }

        return (first ?? Identified(paths[..^1]), last ?? Identified(paths[1..]));
    }

    private static ResultDocument? ResultIn(Stream stream)
    {
        // A Windows shell saves what is printed as UTF-16, or with a byte order mark.
        using var reader = new StreamReader(stream);
        var start = new char[64];
        var opening = new string(start, 0, reader.ReadBlock(start));
        if (!string.Concat(opening.Where(letter => letter > ' ')).StartsWith("{\"version\":", StringComparison.Ordinal))
        {
            return null;
        }

        try
        {
            return JsonSerializer.Deserialize(opening + reader.ReadToEnd(), ResultJson.Document) is
            { Version: ResultDocument.CurrentVersion } result && IsWhole(result) ? result : throw new JsonException();
        }
        catch (JsonException error)
        {
            throw new RecordException("it is damaged, or no result that this release reads. Identify again.", error);
        }
    }

    private static bool IsWhole(ResultDocument result) =>
        result.ShapeChannels.Count is > 0 and var entries
        && result.Modes.All(mode => mode?.Shape.Real.Count == entries && mode.Shape.Imaginary.Count == entries)
        && (result.Geometry?.Measured ?? []).All(one => (uint)one.Entry < entries && one.Along().Length > 0
            && (uint)one.Point < result.Geometry!.Points.Count);

    /// <summary>Modes that need no identifying; else null.</summary>
    private ModeSet? Stored(string path) =>
        !InputFile.IsRegular(path) ? null
        : InputFile.Open(path, ResultIn) is not { } result ? ModeSet.Read(path, path)
        : ModeSet.Of(
            result.Geometry is null && settings.Geometry is { } geometry ? Placement.On(result, geometry) : result);

    private ModeSet Identified(string[] paths)
    {
        ResultDocument Identify(ReplaySettings chosen) =>
            IdentifyCommand.Replay(paths, chosen, terminal, CancellationToken.None).Document;
        try
        {
            return ModeSet.Of(Identify(settings));
        }
        catch (NoExcitationException)
        {
            var unforced = settings.Selection with { Inputs = ["none"] };
            var side = ModeSet.Of(Identify(settings with { Selection = unforced }));
            var warning = $"No channel of {paths[0]} looks like an excitation, so it is identified with --input none.";
            return side with { Warnings = [warning, .. side.Warnings] };
        }
    }
}
