using Rig.Records.Arrays;

namespace Rig.Records.Mat;

/// <summary>The samples in the kinds of MATLAB object that hold a record, known by their properties.</summary>
internal static class ObjectSamples
{
    /// <summary>Labelled arrays and nothing else; null if the object is of no such kind.</summary>
    public static Fields? Of(Fields fields, string path, ObjectStore store, IdData experiments)
    {
        if (IdData.Is(fields))
        {
            var copy = Unlabelled(fields, 1);
            experiments.Label(copy, path + ".");
            return [.. IdData.SampleFields.Select(name => (name, copy.Get(name) ?? new Unread()))];
        }

        if (StructLabels.IsSimulink(fields))
        {
            var copy = Unlabelled(fields, 1);
            StructLabels.Apply(new Structs([copy]));
            return copy;
        }

        return fields.Get("TimeInfo") is { } info && fields.Get("Data") is { } data
            ? TimeSeries(fields, Unlabelled(data), path, store.Open(info) ?? [], store)
            : fields.Get("varnames") is CellArray && fields.Get("data") is CellArray ? Table(fields, path, store)
            : null;
    }

    /// <summary>The same values with no links, ready for labels of their own, since objects may share a cell.</summary>
    public static Variable Unlabelled(Variable value, int depth = 0) => value switch
    {
        Matrix matrix when !ObjectStore.IsLink(matrix) => new Matrix(matrix.Columns),
        CellArray cells when depth > 0 => new CellArray([.. cells.Items.Select(item => Unlabelled(item, depth - 1))]),
        Structs structs when depth > 0 => new Structs([.. structs.Items.Select(item => Unlabelled(item, depth - 1))]),
        Phrase or Unread => value,
        _ => new Unread(),
    };

    private static Fields Unlabelled(Fields fields, int depth) =>
        [.. fields.Select(field => (field.Name, Unlabelled(field.Value, depth)))];

    /// <summary>An even time series keeps only its start and its increment.</summary>
    private static Fields TimeSeries(Fields fields, Variable data, string path, Fields timeInfo, ObjectStore store)
    {
        var timeUnit = timeInfo.Text("Units") ?? "s";
        var time = Time(fields.Get("Time") ?? timeInfo.Get("Time"), timeUnit, path);
        var second = time is Matrix ? null : Units.Seconds(timeUnit);
        var dataInfo = store.Open(fields.Get("DataInfo"));
        var name = fields.Text("Name") is { } given and not "unnamed" ? given : path;
        var matrix = data as Matrix;
        matrix?.Labelled((index, _) => new Label
        {
            Name = matrix.NameOf(index, name),
            Unit = dataInfo?.Text("Units") ?? store.Open(dataInfo?.Get("Units"))?.Text("Name"),
            RateHz = 1 / (timeInfo.Number("Increment") * second),
            StartSeconds = timeInfo.Number("Start") * second,
        });
        return [("Time", time), ("Data", data)];
    }

    /// <summary>A timetable's times are a duration or a datetime in milliseconds, or else only their rate.</summary>
    private static Fields Table(Fields fields, string path, ObjectStore store)
    {
        var times = store.Open(fields.Get("rowTimes"));
        var properties = store.Open(fields.Get("props")) ?? fields;
        Fields columns = [("Time", Time(times?.Get("millis", "data"), "ms", path))];
        foreach (var (variable, item) in fields.Items("data").Index())
        {
            var (name, data) = (fields.TextAt(variable, "varnames") ?? $"Var{variable + 1}", Unlabelled(item));
            var matrix = data as Matrix;
            matrix?.Labelled((index, _) => new Label
            {
                Name = matrix.NameOf(index, name),
                Unit = properties.TextAt(variable, "varUnits", "VariableUnits"),
                RateHz = times?.Number("sampleRate"),
            });
            var duration = store.Open(item)?.Get("millis");
            columns.Add((name, duration is null ? data : Time(duration, "ms", path)));
        }

        return columns;
    }

    private static Variable Time(Variable? stamps, string unit, string path) =>
        stamps is Matrix { Columns: [[_, _, ..]] } && Unlabelled(stamps) is Matrix copy
            ? copy.Labelled((_, _) => new Label { Name = $"{path}.Time", Unit = unit, Role = ChannelRole.Time })
            : new Unread();
}
