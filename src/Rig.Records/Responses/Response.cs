using System.Numerics;

namespace Rig.Records.Responses;

/// <summary>A point as a file numbers it.</summary>
/// <param name="Name">Its number, or its name if it has none.</param>
/// <param name="Direction">The code of the Universal File format: 1 to 6, negative if reversed, or 0.</param>
/// <param name="Component">The part of the structure within which it is numbered.</param>
internal sealed record ResponsePoint(string Name, int Direction = 0, string? Component = null)
{
    /// <summary>The name with the direction, such as "12+Z".</summary>
    public override string ToString() => Math.Abs(Direction) is > 0 and var axis
        ? $"{Name}{(Direction < 0 ? '-' : '+')}{(axis > 3 ? "R" : "")}{"XYZ"[(axis - 1) % 3]}"
        : Name;
}

/// <summary>One frequency response as a file holds it.</summary>
/// <param name="Name">What the file calls it; empty if nothing.</param>
/// <param name="FrequenciesHz">The lines.</param>
/// <param name="Values">The response at each line.</param>
internal sealed record Response(string Name, double[] FrequenciesHz, Complex[] Values)
{
    public ResponsePoint? Output { get; init; }

    public ResponsePoint? Input { get; init; }

    public string? OutputUnit { get; init; }

    public string? InputUnit { get; init; }

    /// <summary>0, 1 or 2 if the file says that it is a displacement, velocity or acceleration over a force.</summary>
    public int? Derivative { get; init; }

    public double[]? Coherence { get; init; }

    /// <summary>The same curve on rising lines, without those below zero that a two-sided transform has.</summary>
    /// <param name="place">Where a user finds a line, from its index.</param>
    /// <exception cref="RecordException">The lines are out of order, or none is usable.</exception>
    public Response Checked(Func<int, string> place)
    {
        var what = Name.Length == 0 ? "the response" : $"the response '{Name}'";
        int[] kept = [.. Enumerable.Range(0, Values.Length)
            .Where(line => FrequenciesHz[line] is >= 0 and < double.PositiveInfinity)];
        var falls = kept.Zip(kept.Skip(1)).Count(pair => FrequenciesHz[pair.Second] < FrequenciesHz[pair.First]);
        var sign = 2 * falls > kept.Length ? -1 : 1;
        foreach (var (before, line) in kept.Zip(kept.Skip(1)))
        {
            if (sign * (FrequenciesHz[line] - FrequenciesHz[before]) <= 0)
            {
                throw new RecordException($"{what} has {FrequenciesHz[line]:G8} Hz after {FrequenciesHz[before]:G8} "
                    + $"Hz, at {place(line)}. Each frequency must come once and in order: save one sweep, with "
                    + "enough digits, and put several responses side by side or in files of their own.");
            }
        }

        if (!Array.Exists(kept, line => FrequenciesHz[line] > 0 && Complex.IsFinite(Values[line]) && Values[line] != 0))
        {
            throw new RecordException($"{what} has no usable line. A line needs a frequency above zero, and a value "
                + "that is a number other than zero.");
        }

        T[] Pick<T>(T[] all) => [.. (sign < 0 ? Enumerable.Reverse(kept) : kept).Select(line => all[line])];
        return this with
        {
            FrequenciesHz = Pick(FrequenciesHz),
            Values = Pick(Values),
            Coherence = Coherence is null ? null : Pick(Coherence),
        };
    }
}

/// <summary>The frequency responses of one file, and what a user should be warned of.</summary>
internal sealed record ResponseSet(IReadOnlyList<Response> Curves, IReadOnlyList<string> Notes)
{
    /// <summary>Each curve's magnitude, phase and coherence, to look at. Their "time" is the frequency.</summary>
    public Recording AsChannels(string format)
    {
        static IEnumerable<Channel> Parts(Response curve, int index)
        {
            var name = curve.Output is { } output ? $"{output}{(curve.Input is { } input ? $" / {input}" : "")}"
                : curve.Name.Length > 0 ? curve.Name
                : $"response {index + 1}";
            var lines = new Channel("frequency", curve.FrequenciesHz) { Unit = "Hz" };
            Channel Part(string part, string? unit, IEnumerable<double> values) =>
                new($"{name}, {part}", [.. values]) { Unit = unit, Time = lines, Role = ChannelRole.Output };
            yield return Part("magnitude", "dB", curve.Values.Select(value => 20 * Math.Log10(value.Magnitude)));
            yield return Part("phase", "°", curve.Values.Select(value => double.RadiansToDegrees(value.Phase)));
            if (curve.Coherence is { } coherence)
            {
                yield return Part("coherence", null, coherence);
            }
        }

        return new($"{format}, frequency responses", [.. Curves.SelectMany(Parts)]) { Notes = Notes };
    }
}
