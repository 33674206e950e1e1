using System.Buffers;
using System.Globalization;
using System.Numerics;
using System.Text;
using System.Text.Json;
using Rig.Identification;
using Rig.Results;
using Rig.Shapes;

namespace Rig.Reports;

/// <summary>
/// The numbers behind the plots, as Web/result/data.js describes them, rounded to what a plot can show. The writer
/// escapes angle brackets, so the text is safe inside a script element.
/// </summary>
internal static class PlotData
{
    private const int Version = 2;

    /// <summary>The terms of a model can cancel each other to many digits.</summary>
    private const string TermFormat = "G11";

    public static string ToJson(ReportContent content)
    {
        var buffer = new ArrayBufferWriter<byte>();
        using (var json = new Utf8JsonWriter(buffer))
        {
            var result = content.Result;
            json.WriteStartObject();
            json.WriteNumber("version", Version);
            Numbers(json, "frequenciesHz", result.Response.FrequenciesHz, "G7");
            Objects(json, "inputs", content.Document.Inputs, (input, _) => Label(json, input));
            Objects(json, "outputs", content.Document.Outputs, (_, output) => Output(json, content, output));
            Objects(json, "points", content.Document.ShapeChannels, (point, _) => Label(json, point));
            Structure(json, content.Document);
            Objects(json, "modes", result.Modes, (mode, _) => Mode(json, mode));
            Numbers(json, "doubtfulHz", result.Doubtful.Select(candidate => candidate.FrequencyHz), "G7");
            Objects(json, "terms", result.Model.Terms, (term, _) => Term(json, term));
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.WrittenSpan);
    }

    private static void Structure(Utf8JsonWriter json, ResultDocument result)
    {
        const string Format = "0.#####";
        var drawing = Drawing.Of(result);
        json.WriteStartObject("structure");
        json.WriteBoolean("hasAxes", result.Geometry is not null);
        json.WriteString("remarks", string.Join(' ', drawing.Remarks));
        Objects(json, "points", drawing.Points, (point, _) =>
        {
            json.WriteString("name", point.Name);
            json.WriteBoolean("isMeasured", point.IsMeasured);
            Numbers(json, "at", point.Place.ToArray(), Format);
            Objects(json, "shares", point.Shares, (share, _) =>
            {
                json.WriteNumber("entry", share.Entry);
                Numbers(json, "along", share.Weight.ToArray(), Format);
            });
        });
        foreach (var (name, paths) in new[] { ("lines", drawing.Lines), ("faces", drawing.Faces) })
        {
            json.WritePropertyName(name);
            json.WriteRawValue($"[{string.Join(',', paths.Select(path => $"[{string.Join(',', path)}]"))}]");
        }

        json.WriteEndObject();
    }

    private static void Output(Utf8JsonWriter json, ReportContent content, int output)
    {
        var (response, model) = (content.Result.Response, content.Result.Model);
        Label(json, content.Document.Outputs[output]);
        if (output < content.Result.FitPercent.Count)
        {
            json.WriteNumber("fitPercent", content.Result.FitPercent[output]);
        }

        json.WriteNumber("delaySeconds", model.OutputDelaysSeconds?[output] ?? model.DelaySeconds);
        Numbers(json, "feedThrough", Row(model.FeedThrough, output), TermFormat);
        Numbers(json, "coherence", Row(response.Coherence, output), "0.####");
        Numbers(json, "outputDb", Row(response.OutputDensity, output).Select(PowerDb));
        Numbers(json, "residualDb", Row(response.ResidualDensity, output).Select(PowerDb));
        Numbers(json, "noiseDb", Row(response.NoiseDensity, output).Select(PowerDb));
        Numbers(json, "distortionDb", Row(response.DistortionDensity, output).Select(PowerDb));
        Objects(json, "measured", Row(response.Measured, output), (curve, input) =>
        {
            Numbers(json, "db", curve.Select(value => AmplitudeDb(value.Magnitude)));
            Numbers(json, "degrees", curve.Select(value => double.RadiansToDegrees(value.Phase)), "0.#");
            Numbers(json, "stdDb", Row(Row(response.MeasuredStd, output), input).Select(AmplitudeDb), "0.#");
        });
    }

    /// <summary>Empty where the result has no such values, as when the input is not periodic.</summary>
    private static IReadOnlyList<T> Row<T>(IReadOnlyList<IReadOnlyList<T>>? rows, int index) =>
        rows?.ElementAtOrDefault(index) ?? [];

    private static void Mode(Utf8JsonWriter json, Mode mode)
    {
        json.WriteNumber("frequencyHz", mode.FrequencyHz);
        json.WriteNumber("dampingRatio", mode.DampingRatio);
        Term(json, mode.Term);
        json.WriteStartObject("shape");
        Cartesian(json, mode.Shape, "0.###");
        json.WriteEndObject();
    }

    private static void Term(Utf8JsonWriter json, PoleTerm term)
    {
        Numbers(json, "pole", [term.Pole.Real, term.Pole.Imaginary], TermFormat);
        Objects(json, "residues", term.Residues, (residues, _) => Cartesian(json, residues, TermFormat));
    }

    private static void Label(Utf8JsonWriter json, ChannelEntry label)
    {
        json.WriteString("name", label.Name);
        json.WriteString("unit", label.Unit);
    }

    private static void Cartesian(Utf8JsonWriter json, IReadOnlyList<Complex> values, string format)
    {
        Numbers(json, "real", values.Select(value => value.Real), format);
        Numbers(json, "imaginary", values.Select(value => value.Imaginary), format);
    }

    private static double PowerDb(double power) => 10 * Math.Log10(power);

    private static double AmplitudeDb(double amplitude) => 2 * PowerDb(amplitude);

    private static void Objects<T>(Utf8JsonWriter json, string name, IReadOnlyList<T> items, Action<T, int> writeFields)
    {
        json.WriteStartArray(name);
        foreach (var (index, item) in items.Index())
        {
            json.WriteStartObject();
            writeFields(item, index);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }

    private static void Numbers(Utf8JsonWriter json, string name, IEnumerable<double> values, string format = "0.##")
    {
        json.WriteStartArray(name);
        foreach (double value in values)
        {
            string text = double.IsFinite(value) ? value.ToString(format, CultureInfo.InvariantCulture) : "null";
            json.WriteRawValue(text, skipInputValidation: true);
        }

        json.WriteEndArray();
    }
}
