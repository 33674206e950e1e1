using System.Text;
using Rig.Records.Responses;
using static Rig.Records.Uff.FortranNumbers;

namespace Rig.Records.Uff;

/// <summary>Writes Universal Files as ASCII: time records and responses as dataset 58.</summary>
internal static class UffWriter
{
    private const string None = "NONE";
    private const int LineWidth = 80;
    private const int LabelWidth = 20;

    /// <summary>Writes a record for each channel in double precision. Its node is its number from 1.</summary>
    public static void Write(Stream stream, SampleTable table)
    {
        using var writer = Open(stream);
        var even = table.TimesSeconds is null;
        foreach (var (index, channel) in table.Channels.Index())
        {
            Begin(writer, 58, channel.Name, None);
            writer.WriteLine($"{Whole(FunctionHeader.TimeResponse, 5)}{Whole(index + 1, 10)}{Whole(0, 5)}{Whole(0, 10)}{Point(index + 1)}{Point(0)}");
            writer.WriteLine(Wholes(FunctionHeader.RealDouble, table.Length, even ? 1 : 0) + Closest(even ? channel.LagSeconds : 0) + Closest(even ? table.PeriodSeconds : 0) + Short(0));
            writer.WriteLine(Axis(UffQuantity.Time, "Time", "s"));
            writer.WriteLine(Axis(UffQuantity.Unknown, channel.Name, channel.Unit));
            writer.WriteLine(Axis(UffQuantity.Unknown, null, null));
            writer.WriteLine(Axis(UffQuantity.Unknown, null, null));
            var perLine = even ? 4 : 2;
            foreach (var (sample, value) in channel.Samples.Index())
            {
                writer.Write(even ? "" : Closest(table.TimeAt(sample) + channel.LagSeconds));
                writer.Write(Long(value));
                writer.Write(sample % perLine == perLine - 1 || sample == channel.Samples.Length - 1 ? "\n" : "");
            }

            Delimit(writer);
        }
    }

    /// <summary>Writes each response on its own lines in double precision, and its coherence after it.</summary>
    public static void Write(Stream stream, IEnumerable<Response> responses)
    {
        using var writer = Open(stream);
        foreach (var (index, curve) in responses.Index())
        {
            void Function(UffFunction kind, int dataType, string numerator, string denominator)
            {
                Begin(writer, 58, curve.Name, None);
                writer.WriteLine($"{Whole((int)kind, 5)}{Whole(index + 1, 10)}{Whole(0, 5)}{Whole(0, 10)}"
                    + Point(curve.Output) + Point(curve.Input));
                writer.WriteLine(Wholes(dataType, curve.Values.Length, 0) + Short(0) + Short(0) + Short(0));
                writer.WriteLine(Axis(UffQuantity.Frequency, "Frequency", "Hz"));
                writer.WriteLine(numerator);
                writer.WriteLine(denominator);
                writer.WriteLine(Axis(UffQuantity.Unknown, null, null));
            }

            Function(
                UffFunction.FrequencyResponse,
                FunctionHeader.ComplexDouble,
                Axis(UffQuantity.Unknown, null, curve.OutputUnit),
                Axis(UffQuantity.Unknown, null, curve.InputUnit));
            foreach (var (hertz, value) in curve.FrequenciesHz.Zip(curve.Values))
            {
                writer.WriteLine(Closest(hertz) + Long(value.Real) + Long(value.Imaginary));
            }

            Delimit(writer);
            if (curve.Coherence is { } coherence)
            {
                var plain = Axis(UffQuantity.Unknown, null, null);
                Function(UffFunction.Coherence, FunctionHeader.RealDouble, plain, plain);
                foreach (var line in curve.FrequenciesHz.Zip(coherence).Chunk(2))
                {
                    writer.WriteLine(string.Concat(line.Select(pair => Closest(pair.First) + Long(pair.Second))));
                }

                Delimit(writer);
            }
        }
    }

    public static StreamWriter Open(Stream stream) =>
        new(stream, Encoding.ASCII, 1 << 16, leaveOpen: true) { NewLine = "\n" };

    public static void Delimit(StreamWriter writer) => writer.WriteLine(Whole(-1, 6));

    public static void Begin(StreamWriter writer, int dataset, string title, string source)
    {
        Delimit(writer);
        writer.WriteLine(Whole(dataset, 6));
        foreach (var line in (ReadOnlySpan<string>)[title, source, None, "Written by Rig", None])
        {
            writer.WriteLine(Label(line, LineWidth).TrimEnd());
        }
    }

    public static string Wholes(params int[] values) => string.Concat(values.Select(value => Whole(value, 10)));

    private static string Point(int node) => $" {None,-10}{Whole(node, 10)}{Whole(0, 4)}";

    /// <summary>A point whose name is no number goes in the field for an entity's name.</summary>
    private static string Point(ResponsePoint? point)
    {
        var isNumber = int.TryParse(point?.Name, out var node) && node > 0;
        var entity = Label(isNumber ? point!.Component : point?.Name, 10);
        return $" {entity}{Whole(isNumber ? node : 0, 10)}{Whole(point?.Direction ?? 0, 4)}";
    }

    private static string Axis(UffQuantity quantity, string? label, string? unit) =>
        $"{Wholes((int)quantity)}{Whole(0, 5)}{Whole(0, 5)}{Whole(0, 5)} {Label(label, LabelWidth)} {Label(unit, LabelWidth)}";

    /// <summary>
    /// ASCII of a fixed width. Many readers take any blanks followed by −1 for the end of the dataset.
    /// </summary>
    private static string Label(string? text, int width)
    {
        var ascii = string.Concat(ChannelNames.Printable(text ?? "").Select(letter => letter switch
        {
            '²' => "^2",
            '³' => "^3",
            'µ' or 'μ' => "u",
            '·' => "*",
            '°' => "deg",
            _ => char.IsAscii(letter) ? letter.ToString() : "?",
        }));
        ascii = ascii.Length == 0 ? None : ascii.StartsWith("-1", StringComparison.Ordinal) ? $"_{ascii}" : ascii;
        return ascii.PadRight(width)[..width];
    }
}
