using Rig.Records;
using Rig.Records.Native;
using Rig.Records.Responses;

namespace Rig.Runs;

/// <summary>What the record of a hit, or of a run that only listened, needs before it is fitted.</summary>
internal static class UndrivenRecord
{
    /// <summary>Interpolation takes this many samples: its error at a fifth of the rate is under 1 %.</summary>
    private const int Stencil = 6;

    /// <summary>Any other samples are returned as they are.</summary>
    public static Selection Complete(Selection samples, RecordHeader? header)
    {
        var stated = header?.Identification;
        string? point = stated?.GetValueOrDefault("point");
        if (point is null && stated?.ContainsKey("input") is not true)
        {
            return samples;
        }

        samples = samples.TimesSeconds is { Length: >= Stencil } times ? Even(samples, times) : samples;
        if (point is null || samples.Inputs is not [{ Role: ChannelRole.Input } force])
        {
            return samples;
        }

        // The sensor at the driving point is the first response, whichever outputs were chosen.
        string? first = header!.Channels.FirstOrDefault(channel => channel.Role == ChannelRole.Output)?.Name;
        ResponsePoint PlaceOf(Channel sensor) =>
            new((sensor.Name == first ? stated!.GetValueOrDefault("sensor-point") : null) ?? sensor.Name);
        return samples with
        {
            Inputs = [force with { Point = new(point) }],
            Outputs = [.. samples.Outputs.Select(sensor => sensor with { Point = PlaceOf(sensor) })],
        };
    }

    /// <summary>
    /// Moves samples that a software clock took late to the instants that they were due, by Lagrange's formula. A held
    /// drive can be simulated between uneven ticks, but a force or a free motion is smooth, and needs even ones.
    /// </summary>
    private static Selection Even(Selection samples, double[] times)
    {
        double period = samples.PeriodSeconds;
        double start = times.Select((time, n) => time - (n * period)).Order().ElementAt(times.Length / 2);
        double At(double[] values, int n)
        {
            double due = Math.Clamp(start + (n * period), times[0], times[^1]);
            int found = Array.BinarySearch(times, due);
            int next = Math.Clamp(found < 0 ? ~found : found, 1, times.Length - 1);
            int first = Math.Clamp(next - (Stencil / 2), 0, times.Length - Stencil);

            // After a stall the ticks crowd together, and a polynomial through those would swing wildly.
            bool isRegular = Enumerable.Range(first + 1, Stencil - 1)
                .All(k => Math.Abs(times[k] - times[k - 1] - period) < period / 2);
            var nodes = isRegular ? Enumerable.Range(first, Stencil) : [next - 1, next];
            return nodes.Sum(k => nodes.Where(other => other != k).Aggregate(
                values[k], (term, other) => term * (due - times[other]) / (times[k] - times[other])));
        }

        Channel Moved(Channel channel) =>
            channel with { Samples = [.. Enumerable.Range(0, times.Length).Select(n => At(channel.Samples, n))] };
        return samples with
        {
            Inputs = [.. samples.Inputs.Select(Moved)],
            Outputs = [.. samples.Outputs.Select(Moved)],
            TimesSeconds = null,
        };
    }
}
