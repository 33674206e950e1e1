using System.Collections.Immutable;
using System.Numerics;
using Rig.Identification.Spectra;

namespace Rig.Identification.Modelling;

/// <summary>What a model assumes of the motion at a record's start.</summary>
internal enum Transient
{
    /// <summary>Nothing: each pole has free motion of its own.</summary>
    Free,

    /// <summary>The structure is at rest, which ties each transient to its gains.</summary>
    FromRest,

    /// <summary>The record is whole periods in the steady state, and so has no transient.</summary>
    None,
}

/// <summary>Which delays a fit estimates.</summary>
internal enum DelayFit
{
    Fixed,
    Common,
    PerOutput,
}

/// <summary>
/// The additive model. On the lines of a finite record it is exact in the form Y = Σ G·U + T, where the transient T has
/// the poles of G and a short polynomial for the samples at the record's ends (Pintelon and Schoukens, System
/// Identification: A Frequency Domain Approach). Nothing changes its arrays once it is made.
/// </summary>
/// <param name="Data">The data that it is laid out for.</param>
/// <param name="Poles">Its blocks.</param>
/// <param name="Delays">Each output's whole delay in samples, including the data's shift.</param>
internal sealed record Model(SpectralData Data, ImmutableArray<Pole> Poles, double[] Delays)
{
    public const int MostEdgeTerms = 6;

    /// <summary>Motion from rest grows by at most this many factors of e, or no converter could have held it.</summary>
    public const double MostGrowth = 25;

    /// <summary>
    /// No pole is closer to the axis than this share of a line, which keeps every line's response finite.
    /// </summary>
    private const double LeastWidth = 1e-4;



    public Hold Hold { get; init; }

    public Sensor Sensor { get; init; }

    public DelayFit DelayFit { get; init; }

    public Transient Transient { get; init; }

    /// <summary>Whether only the transient is left to fit.</summary>
    public bool GainsAreFixed { get; init; }

    /// <summary>Whether only the linear coefficients are fitted, which takes half the work.</summary>
    public bool PolesAreFixed { get; init; }

    public bool HasFeedThrough { get; init; } = true;

    /// <summary>At [output · inputs + input], beside any that an acceleration's modes bring.</summary>
    public double[] FeedThrough { get; init; } = new double[Data.Outputs * Data.Inputs];

    public int EdgeTerms { get; init; }

    /// <summary>
    /// The transient's polynomial, at [(output · records + record) · <see cref="MostEdgeTerms"/> + power].
    /// </summary>
    public double[] Edges { get; init; } = new double[Data.Outputs * Data.Records.Length * MostEdgeTerms];

    /// <summary>The outputs' mean delay.</summary>
    public double Delay => HasOwnDelays ? Delays.Average() : Delays[0];

    public bool HasOwnDelays => Delays.Any(delay => delay != Delays[0]);

    public IEnumerable<Pole> Resonances => Poles.Where(pole => pole.IsResonance);

    /// <summary>
    /// A model with no poles to place yet, and with every term that stands for what lies outside the band.
    /// </summary>
    public static Model Background(SpectralData data, Hold hold)
    {
        // Where the band is cut short of the excitation, strong modes may lie close beyond its edges.
        var (below, above) = data.Source.IsCut;
        Complex[] far =
        [
            new Complex(-0.5, 1.4) * data.High,
            .. above ? [new Complex(-0.15, 1.3) * data.High] : (Complex[])[],
            .. below ? [new Complex(-0.15, 0.6) * data.Low] : (Complex[])[],
        ];
        var rigid = Pole.At(PoleKind.Rigid, new Complex(-1, 1) * LeastWidth * data.Spacing, data);
        return new Model(
            data,
            [rigid, .. far.Select(lambda => Pole.At(PoleKind.Far, lambda, data))],
            new double[data.Outputs])
        {
            Hold = hold,
            Sensor = Sensor.Displacement,
        }.Starting(
            data.IsAveraged ? Transient.None
            : data.IsImpact ? Transient.FromRest
            : Transient.Free);
    }

    public bool HasStart(Pole pole, int record) =>
        pole.Kind switch
        {
            PoleKind.Far => false,
            PoleKind.Driven => Transient == Transient.Free || Data.Records[record].Continues,
            _ => pole.Kind == PoleKind.Disturbance || !Data.IsResponses,
        };

    public bool HasTiedStart(Pole pole, int record) =>
        Transient == Transient.FromRest
        && !Data.Records[record].Continues
        && pole.Kind is PoleKind.Driven or PoleKind.Far;

    /// <summary>How an output's samples relate to the held input.</summary>
    public Sampling SamplingOf(int output, int record) =>
        new(Hold, Delays[output] - Data.Source.Shifts[output] - Data.Records[record].Lags[output]);

    /// <summary>How far a pole can move before a linear prediction of the effect fails.</summary>
    public double Reach(Pole pole) => pole.Width + Data.Spacing / 2;

    public Model Select(Func<Pole, Pole> change) => this with { Poles = [.. Poles.Select(change)] };

    public Model Without(Func<Pole, bool> isDropped) =>
        this with
        {
            Poles = [.. Poles.Where(pole => !isDropped(pole))],
        };

    public Model Replacing(Pole old, Pole pole) => Select(each => ReferenceEquals(each, old) ? pole : each);

    /// <summary>The model with more driven poles, each at the nearest place allowed.</summary>
    public Model Adding(IEnumerable<Complex> places) =>
        this with
        {
            Poles = Poles.AddRange(places.Select(place => Confined(Pole.At(PoleKind.Driven, place, Data)))),
        };

    /// <summary>The model under another assumption about the start, with its free motion cleared.</summary>
    public Model Starting(Transient transient)
    {
        var model = this with { Transient = transient };
        return model.Select(pole => model.Confined(pole with { Starts = new Complex[pole.Starts.Length] })).WithEdges();
    }

    /// <summary>The model with one delay for all the outputs, as <see cref="Rebased"/> turns it.</summary>
    public Model Delayed(double delay) => Rebased(Hold, Sensor, [.. Delays.Select(_ => delay)]);

    /// <summary>
    /// The model under other assumptions, with its coefficients turned so that each peak stays as it is.
    /// </summary>
    public Model Rebased(Hold hold, Sensor sensor, double[] delays)
    {
        var other = this with { Hold = hold, Sensor = sensor, Delays = delays };
        return other.Select(pole => pole.Moves ? Turned(other.Confined(pole), other) : pole).WithEdges();
    }

    /// <summary>The same response laid out for other data of the same channels. The free motion is cleared.</summary>
    public Model On(SpectralData data) =>
        new Model(data, Poles, Delays)
        {
            Hold = Hold,
            Sensor = Sensor,
            DelayFit = DelayFit,
            Transient = Transient,
            HasFeedThrough = HasFeedThrough,
            FeedThrough = FeedThrough,
            EdgeTerms = EdgeTerms,
        }.Select(pole => pole with { Starts = new Complex[data.Outputs * data.Records.Length] });

    /// <summary>
    /// The nearest place where a pole is of its own kind, allowed, and not hidden beyond the sampling.
    /// </summary>
    public Complex Confined(Pole pole, Complex lambda)
    {
        if (pole.Home is { } home)
        {
            var leash = 2 * (Data.Spacing + Math.Abs(home.Real));
            lambda = new(
                Math.Clamp(lambda.Real, home.Real - leash, home.Real + leash),
                Math.Clamp(lambda.Imaginary, home.Imaginary - leash, home.Imaginary + leash));
        }

        var grows = pole.MayGrow && lambda.Real > 0;
        var widest = grows && Transient == Transient.FromRest ? MostGrowth / Data.Longest.Length : 3 * Data.High;
        var width = Math.Clamp(grows ? lambda.Real : -lambda.Real, LeastWidth * Data.Spacing, widest);
        var highest = Hold == Hold.BandLimited ? 2 * Data.High : Math.Min(2 * Data.High, Math.PI - Data.Spacing / 2);
        var lowest = Math.Min(0.2 * Math.Max(width, Data.Spacing), highest);
        return new(grows ? width : -width, pole.IsPair ? Math.Clamp(lambda.Imaginary, lowest, highest) : 0);
    }

    private Pole Confined(Pole pole) => pole.Moves ? pole with { Lambda = Confined(pole, pole.Lambda) } : pole;

    /// <summary>
    /// A hit's spectrum is smooth, so a long polynomial would stand in for its response; and its ends are quiet.
    /// </summary>
    private Model WithEdges() =>
        this with
        {
            EdgeTerms =
                Transient == Transient.None ? 0
                : Data.IsImpact ? 2
                : Hold == Hold.BandLimited ? MostEdgeTerms
                : 3,
            Edges = new double[Edges.Length],
        };

    private Pole Turned(Pole pole, Model other)
    {
        Complex[] gains = [.. pole.Gains],
            starts = [.. pole.Starts];
        var direction = pole.Direction(pole.Lambda, Sensor).Residue / pole.Direction(pole.Lambda, other.Sensor).Residue;
        for (var o = 0; o < Data.Outputs; o++)
        {
            // A pole that dies within the change of delay keeps nothing, and is solved for anew.
            Sampling before = SamplingOf(o, 0),
                after = other.SamplingOf(o, 0);
            var lasts = pole.Width * (1 + Math.Abs(other.Delays[o] - Delays[o])) < 3;
            for (var i = o * Data.Inputs; i < (o + 1) * Data.Inputs; i++)
            {
                gains[i] *= lasts ? direction * before.PeakFactor(pole.Lambda) / after.PeakFactor(pole.Lambda) : 0;
            }

            for (var r = o * Data.Records.Length; r < (o + 1) * Data.Records.Length; r++)
            {
                starts[r] *= lasts ? Complex.Exp(pole.Lambda * (after.Turn - before.Turn)) : 0;
            }
        }

        return pole with
        {
            Gains = gains,
            Starts = starts,
        };
    }
}
