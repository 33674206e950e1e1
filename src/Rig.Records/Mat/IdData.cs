using Rig.Records.Arrays;

namespace Rig.Records.Mat;

/// <summary>
/// Labels the signals of an iddata, from MATLAB's System Identification Toolbox or Octave's control package.
/// </summary>
internal sealed class IdData(Workspace workspace)
{
    private static readonly Side[] Sides =
    [
        new(ChannelRole.Output, "y", ["OutputData", "y"], ["OutputName", "outname"], ["OutputUnit", "outunit"]),
        new(ChannelRole.Input, "u", ["InputData", "u"], ["InputName", "inname"], ["InputUnit", "inunit"]),
    ];

    private bool hasFirst;

    /// <summary>By its fields, so that struct(data) counts too.</summary>
    public static bool Is(Fields fields) =>
        (fields.Get("OutputData", "InputData") is not null && fields.Get("Domain", "Ts") is not null)
        || (fields.Get("y") is CellArray && fields.Get("tsam") is CellArray);

    /// <summary>The fields that hold samples.</summary>
    public static IEnumerable<string> SampleFields => ["InputData", "OutputData", "SamplingInstants"];

    /// <summary>Only a file's first experiment has its roles, since two were not sampled together.</summary>
    /// <param name="fields">Left alone unless they are an iddata's.</param>
    /// <param name="prefix">Goes before the names of later experiments.</param>
    public void Label(Fields fields, string prefix)
    {
        if (!Is(fields) || fields.Text("Domain") is ['f' or 'F', ..] || fields.Number("timedomain") == 0)
        {
            return;
        }

        var unit = fields.TextAt(0, "TimeUnit") ?? "s";
        var second = Units.Seconds(unit);
        var count = Sides.Max(side => fields.Items(side.Data).Count);
        for (var experiment = 0; experiment < count; experiment++, hasFirst = true)
        {
            double? Seconds(params string[] names) =>
                (fields.Items(names).ElementAtOrDefault(experiment) as Matrix)?.Scalar * second;
            var title = fields.TextAt(experiment, "ExperimentName", "expname") ?? $"Exp{experiment + 1}";
            var stem = !hasFirst ? "" : count > 1 ? $"{prefix}{title}." : prefix;
            (fields.Items("SamplingInstants").ElementAtOrDefault(experiment) as Matrix)?.Labelled((_, _) =>
                new Label { Name = $"{stem}time", Unit = unit, Role = ChannelRole.Time });
            foreach (var side in Sides)
            {
                (fields.Items(side.Data).ElementAtOrDefault(experiment) as Matrix)?.Labelled((index, _) => new Label
                {
                    Name = stem + (fields.TextAt(index, side.Names) ?? $"{side.Letter}{index + 1}"),
                    Unit = fields.TextAt(index, side.Units),
                    Role = hasFirst ? ChannelRole.Aside : side.Role,
                    RateHz = 1 / Seconds("Ts", "tsam"),
                    StartSeconds = Seconds("Tstart"),
                });
            }

            if (hasFirst)
            {
                workspace.Note("The file holds several iddata experiments, and the first is used. "
                    + "For another, give both --input and --output.");
            }
        }
    }

    private sealed record Side(ChannelRole Role, string Letter, string[] Data, string[] Names, string[] Units);
}
