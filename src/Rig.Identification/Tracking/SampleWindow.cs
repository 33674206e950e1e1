using Rig.Identification.Numerics;

namespace Rig.Identification.Tracking;

/// <summary>
/// The samples from some tick on, in a space of fixed size N. Those that come after it is full are added onto the first
/// ones, x̄[n] = Σ x[n + bN]. The transform of that sum is the whole record's at N frequencies, so it still obeys
/// Y = G·U + T exactly. If the input repeats with N, those frequencies are all that it excites, and nothing is lost.
/// </summary>
/// <param name="channels">The input and the outputs.</param>
/// <param name="capacity">N.</param>
internal sealed class SampleWindow(int channels, int capacity)
{
    private readonly double[][] sums = [.. Enumerable.Range(0, channels).Select(_ => new double[capacity])];
    private readonly double[][] frames = [.. Enumerable.Range(0, channels).Select(_ => new double[capacity])];
    private (int Length, Fft Fft)? transform;

    public int Capacity => capacity;

    public long Start { get; private set; }

    public long Count { get; private set; }

    public long End => Start + Count;

    /// <summary>The whole ticks by which the input is delayed as it is taken in.</summary>
    public int Delay { get; private set; }

    public void Restart(long start, int delay)
    {
        (Start, Count, Delay) = (start, 0, delay);
        Array.ForEach(sums, sum => Array.Clear(sum));
    }

    /// <summary>
    /// Takes in the ticks up to an end. False if they are gone, and the window must then be restarted.
    /// </summary>
    public bool TryAdvance(ISampleSource source, long end)
    {
        while (End < end)
        {
            int place = (int)(Count % capacity), length = (int)Math.Min(end - End, capacity - place);
            for (var c = 0; c < channels; c++)
            {
                // Before the capture began, the input was at rest.
                var first = End - (c == 0 ? Delay : 0);
                var skipped = (int)Math.Clamp(-first, 0, length);
                var piece = frames[c].AsSpan(0, length - skipped);
                if (!source.TryCopy(c, Math.Max(first, 0), piece))
                {
                    return false;
                }

                var sum = sums[c].AsSpan(place + skipped, piece.Length);
                for (var n = 0; n < piece.Length; n++)
                {
                    sum[n] += piece[n];
                }
            }

            Count += length;
        }

        return true;
    }

    /// <summary>The spectra between two frequencies, in radians a tick.</summary>
    public LineSpectra Transform(double low, double high)
    {
        var length = Count < capacity ? Fft.LongestSmooth((int)Count) : capacity;
        var (rounds, extra) = Count < capacity ? (1, 0) : (Count / capacity, (int)(Count % capacity));
        for (var c = 0; c < channels; c++)
        {
            if (Count < capacity)
            {
                sums[c].AsSpan((int)Count - length, length).CopyTo(frames[c]);
                continue;
            }

            // The newest sample goes last, which makes T a plain fraction. An offset would leave a step at the seam.
            var mean = Statistics.Mean(sums[c]) * capacity / Count;
            for (var n = 0; n < capacity; n++)
            {
                frames[c][n < extra ? n + capacity - extra : n - extra] =
                    sums[c][n] - mean * (n < extra ? rounds + 1 : rounds);
            }
        }

        int top = (length - 1) / 2, first = Math.Clamp((int)Math.Ceiling(low * length / Math.Tau), 1, top);
        var last = Math.Clamp((int)(high * length / Math.Tau), first, top);
        transform = transform?.Length == length ? transform : (length, new Fft(length));
        var spectra = transform.Value.Fft.Real(
            [.. frames.Select(frame => (new ArraySegment<double>(frame, 0, length), 1.0))],
            [.. Enumerable.Range(first, last - first + 1)]);

        // Least squares weighs all places of the sum alike, though some hold one sample more than the others.
        double Moment(int power) => (length - extra) * Math.Pow(rounds, power) + extra * Math.Pow(rounds + 1, power);
        return new(length, first, last - first + 1, spectra, length * Moment(3) / (Moment(2) * Moment(1)));
    }
}
