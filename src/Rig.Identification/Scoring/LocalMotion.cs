using System.Numerics;
using Rig.Identification.Numerics;

namespace Rig.Identification.Scoring;

/// <summary>
/// One mode's motion together with the residual around it, as a small regression on which rival models of that mode are
/// fitted. The rows are the lines of the records in which it is strongest, one after another.
/// </summary>
internal sealed class LocalMotion
{
    /// <summary>Each record brings columns of its own, so the work grows as the cube of their number.</summary>
    private const int MostRecords = 3;

    private const int PoleIterations = 4;

    /// <summary>A second pole is sought from this many widths to either side, and from three times the width.</summary>
    private const double StartingWidths = 3;

    private readonly double[] roots;
    private readonly Complex[] x;
    private readonly Complex[] seconds;
    private readonly double scale;

    /// <param name="near">The lines around the mode's pole.</param>
    /// <param name="partner">A second pole of the model that is taken as part of the mode, if any.</param>
    public LocalMotion(Neighbourhood near, Neighbourhood? partner)
    {
        (Near, HasPartner) = (near, partner is not null);
        Stretches = [.. near.Stretches.OrderByDescending(stretch => stretch.Energy).Take(MostRecords)];
        roots = [.. Stretches.SelectMany(stretch => stretch.Roots)];
        Motion = Stack(s => partner is null ? s.Own : [.. s.Own.Zip(near.ResponseOf(partner, s), Complex.Add)]);
        Target = Whitened([.. Motion.Zip(Stack(s => s.Residual), Complex.Add)]);
        Offsets = Stack(s => s.Offsets);
        Carriers =
        [
            .. Enumerable
                .Range(0, near.Data.Inputs)
                .Select(i => Whitened(Stack(s => [.. s.Own.Select((_, k) => s.Record.Inputs[i][s.First + k])]))),
            .. Stretches.Select(own =>
                Whitened(Stack(s => Array.ConvertAll(s.Own, _ => (Complex)(ReferenceEquals(s, own) ? 1 : 0))))),
        ];
        scale = Math.Sqrt(Offsets.Max(offset => offset.Power()));
        x = Array.ConvertAll(Offsets, offset => offset / scale);

        // From the pole towards the axis, by its width.
        var outward = x.MinBy(offset => offset.Power());
        outward *= Math.Max(near.Pole.Width, near.Data.Spacing / 2) / scale / outward.Magnitude;
        var aside = StartingWidths * Complex.ImaginaryOne * outward;
        seconds = partner is null
            ? [(1 - StartingWidths) * outward, aside, -aside]
            : [(partner.Place - near.Place) / scale];
    }

    public Neighbourhood Near { get; }

    public Stretch[] Stretches { get; }

    public bool HasPartner { get; }

    /// <summary>The model's response of this mode.</summary>
    public Complex[] Motion { get; }

    /// <summary>That and the residual, whitened.</summary>
    public Complex[] Target { get; }

    /// <summary>x − q at each row.</summary>
    public Complex[] Offsets { get; }

    /// <summary>Each input, and each record's transient, whitened.</summary>
    public List<Complex[]> Carriers { get; }

    /// <summary>Whether a rival would leave as many rows again to show the noise.</summary>
    public bool HasRoom => Target.Length >= 2 * (LocalRational.Terms * Carriers.Count + 4);

    public LocalRational OnePole(Complex[] whitened) => LocalRational.From(x, Carriers, whitened, [0], PoleIterations);

    public LocalRational TwoPoles(Complex[] whitened) =>
        seconds
            .Select(second => LocalRational.From(x, Carriers, whitened, [0, second], PoleIterations))
            .MinBy(fit => fit.Misfit)!;

    /// <summary>What a whitened fit leaves of each stretch.</summary>
    public Dictionary<Stretch, Complex[]> Left(Complex[] fitted) =>
        Split(Unwhitened([.. Target.Zip(fitted, Complex.Subtract)]));

    /// <summary>Where a fit's poles lie in the model's variable.</summary>
    public Complex[] Places(LocalRational fit) => Array.ConvertAll(fit.Poles(), pole => Near.Place + pole * scale);

    public Complex[] Whitened(Complex[] values) => [.. values.Zip(roots, (value, root) => value * root)];

    public Complex[] Unwhitened(Complex[] values) => [.. values.Zip(roots, (value, root) => value / root)];

    public Dictionary<Stretch, Complex[]> Split(Complex[] values)
    {
        var first = 0;
        return Stretches.ToDictionary(stretch => stretch, stretch => values[first..(first += stretch.Own.Length)]);
    }

    private Complex[] Stack(Func<Stretch, Complex[]> values) => [.. Stretches.SelectMany(values)];
}
