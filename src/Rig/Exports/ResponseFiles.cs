using Rig.Identification;
using Rig.Records.Csv;
using Rig.Records.Mat;
using Rig.Records.Responses;
using Rig.Records.Shapes;
using Rig.Records.Uff;
using Rig.Runs;

namespace Rig.Exports;

/// <summary>The measured and the modelled frequency responses, as the report plots them.</summary>
internal static class ResponseFiles
{
    public static void WriteCsv(Stream stream, Analysis analysis)
    {
        var (measured, modelled) = Curves(analysis);
        List<(string Heading, double[] Values)> columns = [("Frequency (Hz)", measured[0].FrequenciesHz)];
        foreach (var curve in measured.Concat(modelled))
        {
            var unit = curve is { OutputUnit: { } output, InputUnit: { } input } ? $" [({output})/{input}]" : "";
            columns.Add(($"Real {curve.Name}{unit}", Array.ConvertAll(curve.Values, value => value.Real)));
            columns.Add(($"Imag {curve.Name}{unit}", Array.ConvertAll(curve.Values, value => value.Imaginary)));
            if (curve.Coherence is { } coherence)
            {
                columns.Add(($"Coherence {curve.Name}", coherence));
            }
        }

        using var csv = new CsvWriter(stream, columns.Select(column => column.Heading));
        csv.Texts([.. columns.Select(column => column.Heading)]);
        csv.EndRow();
        for (var line = 0; line < columns[0].Values.Length; line++)
        {
            csv.Numbers([.. columns.Select(column => column.Values[line])]);
            csv.EndRow();
        }
    }

    public static void WriteMat(Stream stream, Analysis analysis)
    {
        var (measured, modelled) = Curves(analysis);
        var hertz = measured[0].FrequenciesHz;
        double[][] coherence =
            [.. hertz.Select((_, line) => measured.Select(curve => curve.Coherence![line]).ToArray())];
        MatWriter.Write(stream,
        [
            ("frequencyHz", MatValue.Column(hertz)),
            ("measured", MatValue.ComplexColumns(measured.ConvertAll(curve => curve.Values))),
            ("modelled", MatValue.ComplexColumns(modelled.ConvertAll(curve => curve.Values))),
            ("coherence", MatValue.Matrix(coherence, measured.Count)),
            ("names", MatValue.Texts(measured.Select(curve => curve.Name))),
            ("outputUnits", MatValue.Texts(measured.Select(curve => curve.OutputUnit ?? ""))),
            ("inputUnits", MatValue.Texts(measured.Select(curve => curve.InputUnit ?? ""))),
        ]);
    }

    public static void WriteUff(Stream stream, Analysis analysis)
    {
        var (measured, modelled) = Curves(analysis);
        var document = analysis.Document;

        // The geometry is of use only where the responses carry its numbers, and their directions are its own.
        if (document is { Geometry: { } geometry, ShapePoints: { } points } && geometry.Measured.All(one =>
            points[one.Entry].Name == $"{geometry.Points[one.Point].Number}"
            && Heading.Of(points[one.Entry].Direction, Xyz.Axes)?.Along == one.Along()))
        {
            UniversalPoints.WriteGeometry(stream, document);
        }

        UffWriter.Write(stream, measured.Concat(modelled));
    }

    private static (List<Response> Measured, List<Response> Modelled) Curves(Analysis analysis)
    {
        var (result, document, response) = (analysis.Result, analysis.Document, analysis.Result.Response);
        ModeFiles.RequireFit(document);
        if (response.Measured.Count == 0 || document.Inputs.Count == 0)
        {
            throw new UsageException("No input was measured, so there is no frequency response to export.");
        }

        var pairs = (
            from input in document.Inputs.Index()
            from output in document.Outputs.Index()
            let name = $"{output.Item.Name} / {input.Item.Name}"
            let values = response.Measured[output.Index][input.Index]
            let curve = new Response(name, [.. response.FrequenciesHz], [.. values])
            {
                Output = PointOf(result.OutputPoints, output.Index, firstNode: 1),
                Input = PointOf(result.InputPoints, input.Index, firstNode: document.Outputs.Count + 1),
                OutputUnit = output.Item.Unit,
                InputUnit = input.Item.Unit,
            }
            select (
                Measured: curve with { Coherence = [.. response.Coherence[output.Index]] },
                Modelled: curve with
                {
                    Name = $"Modelled {name}",
                    Values = [.. response.Modelled[output.Index][input.Index]],
                })).ToList();
        return (pairs.ConvertAll(pair => pair.Measured), pairs.ConvertAll(pair => pair.Modelled));
    }

    /// <summary>Inputs with no numbers count on from the outputs, so that none passes for a driving point.</summary>
    private static ResponsePoint PointOf(IReadOnlyList<TestPoint> points, int index, int firstNode) =>
        points.Count > 0 && points.All(point => int.TryParse(point.Name, out var node) && node > 0)
            ? new(points[index].Name, (int)points[index].Direction)
            : new($"{firstNode + index}");
}
