using PureHDF;
using Rig.Records.Arrays;
using Rig.Records.Binary;

namespace Rig.Records.Hdf5;

/// <summary>Reads a plain HDF5 file's groups as structs, with what the usual attributes say of each dataset.</summary>
internal sealed class Hdf5Groups(Datasets datasets, Workspace workspace)
{
    private static readonly string[] NameKeys =
        ["columns", "column_names", "channels", "channel_names", "names", "labels"];

    private static readonly string[] UnitKeys = ["units", "unit", "unit_string", "channel_units"];

    private readonly HashSet<ulong> visited = [];
    private readonly Tally tally = new();

    /// <summary>
    /// A group's children in the order of their names, then its attributes that may be a rate or a unit.
    /// </summary>
    public Fields Read(IH5Group group, string path, int depth)
    {
        visited.Add(Internals.Address(group));
        var attributes = Datasets.Attributes(group);
        var children = group.Children().OrderBy(child => child.Name, StringComparer.Ordinal);
        Fields fields = [.. children.Select(child => (child.Name, Read(child, path + child.Name, depth)))];
        foreach (var (name, value) in fields)
        {
            // pandas keeps the names of block0_values in block0_items.
            var ownNames = name.Replace("_values", "_items", StringComparison.Ordinal);
            if (value is Matrix { Scalar: null } matrix)
            {
                NameColumns(matrix, fields.Items([ownNames == name ? "" : ownNames, .. NameKeys]));
                NameColumns(matrix, attributes.Items(NameKeys));
            }
        }

        fields.AddRange(attributes.Where(attribute => attribute.Value is Phrase or Matrix { Scalar: not null }));
        return fields;
    }

    private static void NameColumns(Matrix matrix, IReadOnlyList<Variable> names)
    {
        if (names.Count == matrix.Columns.Length && names.All(name => name is Phrase { Text: not "" }))
        {
            matrix.Labelled((index, label) =>
            {
                var (name, unit) = Units.Split(((Phrase)names[index]).Text);
                return label with { Name = label.Name ?? name, Unit = label.Unit ?? unit };
            });
        }
    }

    private static void Describe(Matrix matrix, Fields attributes, bool isScaled)
    {
        // netCDF's way to store counts.
        var (scale, offset) = (attributes.Number("scale_factor") ?? 1, attributes.Number("add_offset") ?? 0);
        foreach (var column in matrix.Columns.Where(_ => isScaled && (scale, offset) != (1, 0)))
        {
            for (var k = 0; k < column.Length; k++)
            {
                column[k] = column[k] * scale + offset;
            }
        }

        var rate = attributes.Select(attribute => attribute.Value is Matrix { Scalar: { } number }
            ? StatedRate.Of(new Scope(), attribute.Name, number)
            : null).FirstOrDefault(stated => stated is not null);
        var isOneUnit = attributes.Items(UnitKeys).Count == 1;
        matrix.Labelled((index, _) => new Label
        {
            // A time's unit may go on, as in "seconds since 2027-01-14".
            Unit = attributes.TextAt(isOneUnit ? 0 : index, UnitKeys)?.Split(" since ")[0]
                ?? PandasTimeUnit(attributes),
            RateHz = rate?.Hz,
        });
        NameColumns(matrix, attributes.Items(NameKeys));
    }

    /// <summary>An index of the kind datetime64 or timedelta64 counts nanoseconds, unless a bracket follows.</summary>
    private static string? PandasTimeUnit(Fields attributes) =>
        attributes.Text("kind")?.Split('[', ']') is ["datetime64" or "timedelta64", .. var unit]
            ? unit.FirstOrDefault("ns")
            : null;

    private Variable Read(IH5Object found, string path, int depth)
    {
        workspace.CountVariable();
        switch (found)
        {
            case IH5UnresolvedLink:
                return new Unread("a link to nothing, or to another file, which is never opened");
            case IH5Group when depth >= Limits.MostNesting:
                return new Unread($"nested more than {Limits.MostNesting} deep");
            case IH5Group or IH5Dataset when !visited.Add(Internals.Address(found)):
                return new Unread();
            case IH5Group group:
                return new Structs([Read(group, path + "/", depth + 1)]);
            case IH5Dataset dataset when Datasets.Objection(dataset) is { } objection:
                return new Unread(objection);
            case IH5Dataset dataset:
                var value = datasets.Read(dataset, path, tally);
                var parts = value is Structs { Items: [var table] } ? table.Select(field => field.Value) : [value];
                var attributes = Datasets.Attributes(dataset);
                parts.OfType<Matrix>().ToList()
                    .ForEach(matrix => Describe(matrix, attributes, isScaled: value is Matrix));
                return value;
            default:
                return new Unread();
        }
    }
}
