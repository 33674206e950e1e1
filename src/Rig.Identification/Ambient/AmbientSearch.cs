using System.Globalization;
using System.Numerics;
using Rig.Identification.Scoring;
using Rig.Identification.Search;

namespace Rig.Identification.Ambient;

/// <summary>
/// Finds the peaks of ambient motion. Each seed is fitted on its own lines and stays if it pays the <see
/// cref="Score"/>'s
/// charge. Then each peak is offered a second shape and a second pole, and all are fitted in turn among the others.
/// </summary>
internal sealed class AmbientSearch(AmbientLines lines, Judge judge, CancellationToken cancellation)
{
    /// <summary>Under this share of a peak's power, a second shape is the first one's unsteadiness.</summary>
    public const double LeastTwinShare = 0.03;

    /// <summary>A force's own spectrum has humps as broad as a mode with this damping ratio.</summary>
    private const double MostDamping = 0.25;

    /// <summary>A seed within this many summed widths of a peak, or of a seed that failed, is the same one.</summary>
    private const double SameWidths = 1.5;

    private const int Rounds = 3, MostSeeds = 400;

    private readonly List<AmbientPeak> peaks = [];

    /// <summary>Whether every seed was tried.</summary>
    public bool IsComplete { get; private set; } = true;

    public List<AmbientPeak> Run(Band band)
    {
        var stated = (judge.Options.StartFrequenciesHz ?? []).Select(hz => (Peak: Guess(hz), Channel: 0));
        var tried = new List<Resonance>();
        foreach (var (seed, channel) in PeakSeeds.Of(lines, band).Concat(stated))
        {
            // A seed that failed says nothing of a much wider one.
            if (peaks.All(one => one.Peak.Apart(seed) > SameWidths)
                && tried.All(old => old.Apart(seed) > SameWidths || old.WidthHz < seed.WidthHz / 3))
            {
                tried.Add(seed);
                IsComplete = tried.Count < MostSeeds && peaks.Count < OrderSearch.MostPoles;
                if (!IsComplete)
                {
                    break;
                }

                Offer(seed, Alone(channel));
            }
        }

        Settle(1);
        foreach (var host in peaks.ToList())
        {
            if (lines.Channels.Length > 1 && ModalFilter.Second(lines, host.Peak) is (var direction, > LeastTwinShare)
                && Offer(host.Peak, new(direction, direction)))
            {
                continue;
            }

            if (host.Split() is [var lower, var upper])
            {
                peaks.Remove(host);
                peaks.Add(
                    new(lines, lower, host.Filter, [.. Others(null), (upper, host.Filter)], AmbientPeak.FewestWidths));
                peaks.Add(new(lines, upper, host.Filter, Others(null), AmbientPeak.FewestWidths));
            }
        }

        Settle(Rounds);
        return peaks;
    }

    /// <summary>
    /// The peak that is nearest to a frequency that the user named, fitted anew if the search has none there.
    /// </summary>
    public AmbientPeak At(double hz) =>
        peaks.Where(one => Math.Abs(one.Peak.Hz - hz) < one.Peak.WidthHz).MinBy(one => Math.Abs(one.Peak.Hz - hz))
        ?? new(lines, Guess(hz), Alone(0), Others(null), AmbientPeak.FewestWidths);

    private static Resonance Guess(double hz) => new(hz, Edits.StartingDamping * hz);

    private static bool IsPeak(AmbientPeak one) => one.IsSeen && one.Peak.Damping < MostDamping;

    private ModalFilter Alone(int channel)
    {
        var weights = new Complex[lines.Channels.Length];
        weights[channel] = 1;
        return new(weights, weights);
    }

    private List<(Resonance, ModalFilter)> Others(AmbientPeak? own) =>
        [.. peaks.Where(one => one != own).Select(one => (one.Peak, one.Filter))];

    private AmbientPeak Refit(AmbientPeak one, double widths)
    {
        cancellation.ThrowIfCancellationRequested();
        var start = one.Peak with { WidthHz = Math.Max(one.Peak.WidthHz, lines.SpacingHz / 4) };
        return new(lines, start, one.Filter, Others(one), widths);
    }

    /// <summary>Neighbours that are still missing add to the scatter, so a seed is first judged without it.</summary>
    private bool Offer(Resonance seed, ModalFilter filter)
    {
        cancellation.ThrowIfCancellationRequested();
        var trial = new AmbientPeak(lines, seed, filter, Others(null), AmbientPeak.FewestWidths);
        trial = IsPeak(trial) ? Refit(trial, AmbientPeak.FewestWidths) : trial;
        var gain = trial.Gain - trial.Charge(Score.SigmasForAPole);
        var stays = IsPeak(trial) && gain > 0;
        judge.Log(Name(trial), gain, stays);
        peaks.AddRange(stays ? [trial] : []);
        return stays;
    }

    /// <summary>The weakest goes first, and at once: without it a neighbour that it leans on may pay.</summary>
    private void Settle(int rounds)
    {
        for (var round = 0; round < rounds; round++)
        {
            foreach (var old in peaks.OrderBy(one => one.Gain).ToList())
            {
                var renewed = Refit(old, AmbientPeak.MostWidths);
                var margin = (round > 0 ? renewed.Strength : renewed.Gain) - renewed.Charge(Score.SigmasForAPole);
                peaks.Remove(old);
                if (IsPeak(renewed) && margin > 0)
                {
                    peaks.Add(renewed);
                }
                else
                {
                    judge.Log($"without the {Name(old)}", -margin, accepted: true);
                }
            }
        }
    }

    private static string Name(AmbientPeak one) => string.Create(
        CultureInfo.InvariantCulture, $"peak at {one.Peak.Hz:G6} Hz, damping {one.Peak.Damping:G3}");
}
