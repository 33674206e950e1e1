using System.Numerics;
using Rig.Identification.Modelling;

namespace Rig.Identification.Fitting;

/// <summary>A parameter that the outputs share: a part of a pole, or the delay.</summary>
/// <param name="Pole">The pole's index, or −1 for a delay.</param>
/// <param name="Unit">1 for the real part and j for the imaginary one.</param>
/// <param name="Output">The output whose own delay it is, or −1.</param>
internal readonly record struct Shared(int Pole, Complex Unit, int Output = -1)
{
    public bool IsDelay => Pole < 0;
}

/// <summary>The parameters that a step may change, in the order of the normal equations' columns.</summary>
internal sealed class Layout
{
    public Layout(Model model)
    {
        Poles = [.. Enumerable.Range(0, model.Poles.Length)];
        for (var r = 0; r < model.Data.Records.Length; r++)
        {
            foreach (var p in Poles.Where(p => model.HasStart(model.Poles[p], r)))
            {
                AddParts(Role.Start, p, r, model.Poles[p].IsPair ? 2 : 1);
            }

            AddParts(Role.Edge, -1, r, model.EdgeTerms);
        }

        for (var i = 0; i < model.Data.Inputs && !model.GainsAreFixed; i++)
        {
            foreach (var p in Poles.Where(p => model.Poles[p].HasGains))
            {
                AddParts(Role.Gain, p, i, model.Poles[p].IsPair && !model.Poles[p].RealGain ? 2 : 1);
            }

            AddParts(Role.FeedThrough, -1, i, model.HasFeedThrough ? 1 : 0);
        }

        foreach (var p in Poles.Where(p => model.Poles[p].Moves && !model.PolesAreFixed))
        {
            Shared.Add(new(p, Complex.One));
            if (model.Poles[p].IsPair)
            {
                Shared.Add(new(p, Complex.ImaginaryOne));
            }
        }

        SharedColumns = Shared.Count + (model.DelayFit == DelayFit.Fixed ? 0 : 1);
        Shared.AddRange(
            model.DelayFit switch
            {
                DelayFit.Common => [new(-1, Complex.One)],
                DelayFit.PerOutput => model.Delays.Select((_, output) => new Shared(-1, Complex.One, output)),
                _ => [],
            });
    }

    public int[] Poles { get; }

    public List<Coefficient> Linear { get; } = [];

    public List<Shared> Shared { get; } = [];

    /// <summary>How many shared parameters one output's equations have: the poles', and one for its delay.</summary>
    public int SharedColumns { get; }

    /// <summary>Which shared parameter one of an output's columns stands for.</summary>
    public int SharedAt(int column, int output) => Shared[column].Output < 0 ? column : column + output;

    public int[] Columns(Func<Coefficient, bool> wanted) =>
        [.. Enumerable.Range(0, Linear.Count).Where(c => wanted(Linear[c]))];

    private void AddParts(Role role, int pole, int index, int parts)
    {
        for (var part = 0; part < parts; part++)
        {
            Linear.Add(new(role, pole, index, part));
        }
    }
}
