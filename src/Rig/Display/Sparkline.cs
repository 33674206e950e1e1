namespace Rig.Display;

/// <summary>A plot in one line of text.</summary>
internal static class Sparkline
{
    private const string Blocks = "▁▂▃▄▅▆▇█";

    /// <summary>The plot spans at least this many error bars, so that noise does not look like a change.</summary>
    private const double LeastSigmas = 12;

    /// <param name="values">In order.</param>
    /// <param name="std">The error bar of one.</param>
    /// <param name="width">The most characters; more values are averaged.</param>
    public static string Of(IReadOnlyList<double> values, double std, int width)
    {
        double[] shown = [.. values.Chunk((values.Count + width - 1) / width).Select(some => some.Average())];
        double middle = (shown.Min() + shown.Max()) / 2;
        double span = Math.Max(Math.Max(shown.Max() - shown.Min(), LeastSigmas * std), double.Epsilon);
        return string.Concat(shown.Select(value =>
            Blocks[(int)Math.Round((((value - middle) / span) + 0.5) * (Blocks.Length - 1))]));
    }
}
