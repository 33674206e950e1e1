using Rig.Identification;
using Rig.Records.Csv;
using Rig.Records.Uff;
using Rig.Results;

namespace Rig.Exports;

/// <summary>The trusted modes of a result, for a spreadsheet and for modal analysis programs.</summary>
internal static class ModeFiles
{
    /// <summary>A row for each mode, output and input, so that the columns are the same for every structure.</summary>
    public static void WriteCsv(Stream stream, ResultDocument result)
    {
        RequireFit(result);
        var sensor = SensorOf(result);
        if (result.Inputs.Count == 0)
        {
            WriteCsvWithoutGains(stream, result);
            return;
        }

        var paths = (
            from output in result.Outputs.Index()
            from input in result.Inputs.Index()
            select (Output: output.Index, Input: input.Index, Texts: new[] { output.Item.Name, input.Item.Name, GainUnit.Of(sensor, output.Item, input.Item) ?? "", result.Sensor })).ToList();

        using var csv = new CsvWriter(stream, paths.SelectMany(path => path.Texts));
        csv.Texts(
            "mode", "frequency_hz", "frequency_std_hz", "damping_ratio", "damping_std", "evidence",
            "gain", "gain_std", "gain_phase_deg", "shape_real", "shape_imaginary", "output", "input", "gain_unit", "sensor");
        csv.EndRow();
        foreach (var (index, mode) in result.Modes.Index())
        {
            foreach (var (output, input, texts) in paths)
            {
                csv.Numbers(index + 1, mode.FrequencyHz, mode.FrequencyStdHz, mode.DampingRatio, mode.DampingStd, mode.Evidence);
                csv.Numbers(
                    mode.Gains[output][input], mode.GainStds[output][input], mode.GainPhasesDegrees[output][input]);
                var entry = ReferenceEquals(result.ShapeChannels, result.Inputs) ? input : output;
                csv.Numbers(mode.Shape.Real[entry], mode.Shape.Imaginary[entry]);
                csv.Texts(texts);
                csv.EndRow();
            }
        }
    }

    public static void WriteUff(Stream stream, ResultDocument result)
    {
        RequireFit(result);
        if (result.Modes.Count == 0)
        {
            throw new UsageException("No mode was found, and a Universal File of modes cannot say so. Export the result as .json, which holds the reasons.");
        }

        var quantity = SensorOf(result) switch
        {
            Sensor.Velocity => UffQuantity.Velocity,
            Sensor.Acceleration => UffQuantity.Acceleration,
            _ => UffQuantity.Displacement,
        };

        // Real residues leave at most rounding error in a shape's imaginary part.
        var points = new UniversalPoints(result);
        var modes = result.Modes.Select(mode => new UffMode(
            mode.FrequencyHz,
            mode.DampingRatio,
            points.Motions([.. mode.Shape.ToComplex().Select(value => result.ComplexResidues ? value : value.Real)]),
            mode.ModalMass?.Mass ?? 0));
        var source = string.Join(", ", result.Records.Select(record => record.Name));
        UniversalPoints.WriteGeometry(stream, result);
        UffShapeWriter.Write(stream, [.. modes], quantity, source);
    }

    /// <summary>A failed fit must not pass for a structure without modes, nor its model for the structure's.</summary>
    public static void RequireFit(ResultDocument result)
    {
        if (result.WarningCodes.Contains("fit-failed"))
        {
            throw new UsageException(
                "The fit failed, so there is nothing to export. Export the modes as .json, which holds the reasons.");
        }
    }

    private static void WriteCsvWithoutGains(Stream stream, ResultDocument result)
    {
        using var csv = new CsvWriter(stream, result.Outputs.Select(output => output.Name));
        csv.Texts("mode", "frequency_hz", "frequency_std_hz", "damping_ratio", "damping_std", "evidence");
        csv.Texts("shape_real", "shape_imaginary", "output");
        csv.EndRow();
        foreach (var (index, mode) in result.Modes.Index())
        {
            foreach (var (entry, output) in result.Outputs.Index())
            {
                csv.Numbers(index + 1, mode.FrequencyHz, mode.FrequencyStdHz, mode.DampingRatio, mode.DampingStd);
                csv.Numbers(mode.Evidence, mode.Shape.Real[entry], mode.Shape.Imaginary[entry]);
                csv.Texts(output.Name);
                csv.EndRow();
            }
        }
    }

    private static Sensor SensorOf(ResultDocument result) => Words.Sensors.Parse(result.Sensor).GetValueOrDefault();
}
