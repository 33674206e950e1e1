namespace Rig.Identification.Reading;

/// <summary>A resonance that may be listed.</summary>
/// <param name="Source">What it was read from.</param>
/// <param name="Mode">Its parameters, with the reason for any doubt.</param>
/// <param name="Strength">What the score would lose without it.</param>
/// <param name="IsAdded">Whether the user named it.</param>
internal sealed record Candidate<TSource>(TSource Source, Mode Mode, double Strength, bool IsAdded);

/// <summary>
/// Sorts resonances into modes and doubtful candidates. Those that the user named come first, then those in no doubt,
/// and among equals the strongest.
/// </summary>
internal sealed class Listing<TSource>
{
    private const int MostDoubtful = 5;

    /// <param name="candidates">The resonances in the band.</param>
    /// <param name="count">How many modes to list; by default, all that are trusted.</param>
    public Listing(IEnumerable<Candidate<TSource>> candidates, int? count)
    {
        var ranked = candidates.OrderBy(one => !one.IsAdded).ThenBy(one => one.Mode.Doubt is not null)
            .ThenByDescending(one => one.Strength).ToList();
        Trusted = ranked.Count(one => one.Mode.Doubt is null || one.IsAdded);
        Chosen = [.. ranked.Take(count ?? Math.Min(Trusted, IdentificationOptions.MostModes))
            .OrderBy(one => one.Mode.FrequencyHz)];
        Doubtful = [.. ranked.Skip(Chosen.Count).Take(MostDoubtful)
            .Select(one => one.Mode with { Doubt = one.Mode.Doubt ?? "beyond the number of modes asked for" })
            .OrderBy(mode => mode.FrequencyHz)];
    }

    /// <summary>How many modes there would be with no count stated.</summary>
    public int Trusted { get; }

    /// <summary>The modes in order of frequency, each still with any doubt that the user overrode.</summary>
    public List<Candidate<TSource>> Chosen { get; }

    public List<Mode> Modes => Chosen.ConvertAll(one => one.Mode with { Doubt = null });

    public List<Mode> Doubtful { get; }
}
