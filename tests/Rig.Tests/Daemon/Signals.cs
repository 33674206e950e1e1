using Rig.Records;
using Rig.Tests.Commands;

namespace Rig.Tests.Daemon;

/// <summary>Tables of samples that the daemon's and the page's tests upload.</summary>
internal static class Signals
{
    public const double RateHz = 500;

    public static string Table(string heading, params double[][] columns) => string.Join(
        '\n',
        columns[0].Select((_, k) => string.Join(',', columns.Select(column => column[k]).Prepend(k / RateHz)))
            .Prepend(heading));

    /// <summary>The drive and the response of <see cref="Experiments"/>' structure.</summary>
    public static (double[] Drive, double[] Response) Shaken(Scratch scratch, int seed = 1)
    {
        var recording = RecordingFile.Read(Experiments.Record(scratch, Path.GetRandomFileName(), seed));
        return (recording.Channels[0].Samples, recording.Channels[1].Samples);
    }

    /// <summary>
    /// Four seconds with a half-sine of 100 N and 16 ms at each of the given samples, and what it rings.
    /// </summary>
    public static (double[] Force, double[] Response) Hit(int seed, params int[] starts)
    {
        const int Width = 8;
        var noise = new Random(seed);
        double[] force = new double[2000], response = new double[2000];
        foreach (var (blow, start) in starts.Index())
        {
            for (int k = 1; k < Width; k++)
            {
                force[start + k] = 100.0 / (blow + 1) * Math.Sin(Math.PI * k / Width);
            }
        }

        // One mode at 20 Hz with 3 % of damping, by its impulse response.
        double omega = 2 * Math.PI * 20 / RateHz, decay = 0.03 * omega, turn = omega * Math.Sqrt(1 - (0.03 * 0.03));
        foreach (var (at, push) in force.Index().Where(sample => sample.Item != 0))
        {
            for (int k = 0; at + k < response.Length; k++)
            {
                response[at + k] += 0.01 * push * Math.Exp(-decay * k) * Math.Sin(turn * k);
            }
        }

        double[] Noisy(double[] signal) =>
            Array.ConvertAll(signal, value => value + (0.004 * (noise.NextDouble() - 0.5)));
        return (Noisy(force), Noisy(response));
    }

    public static string HitTable(int seed, params int[] starts)
    {
        var (force, response) = Hit(seed, starts);
        return Table("time (s),force (N),tip (mm)", force, response);
    }
}
