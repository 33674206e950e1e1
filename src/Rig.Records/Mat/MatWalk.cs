using Rig.Records.Arrays;

namespace Rig.Records.Mat;

/// <summary>
/// Takes the variables of a MAT or HDF5 file, through their structs, cells and objects, into a workspace.
/// </summary>
/// <param name="workspace">Takes the arrays.</param>
/// <param name="openStore">Reads the file's objects. It is called only if a variable is one.</param>
internal sealed class MatWalk(Workspace workspace, Func<ObjectStore> openStore)
{
    private readonly Lazy<ObjectStore> store = new(openStore);
    private readonly IdData experiments = new(workspace);
    private readonly HashSet<long> visited = [];
    private readonly HashSet<double[]> taken = [];
    private int series;

    /// <summary>Shared cells could make the objects of a small file take for ever.</summary>
    private int stepsLeft = Limits.MostVariables;

    public void Add(Fields variables) => Add(workspace.Top, variables, isAppended: false);

    private void Add(Scope scope, Fields fields, bool isAppended)
    {
        foreach (var (name, value) in fields)
        {
            Add(scope, name, value, isAppended);
        }
    }

    private void Add(Scope scope, string name, Variable value, bool isAppended)
    {
        switch (value)
        {
            case Matrix matrix when isAppended:
                workspace.Reserve(matrix.Scalar is null ? matrix.Columns.Length : 0, matrix.Columns[0].Length);
                workspace.Add(scope, name, WithOwnColumns(matrix), isAppended: true);
                break;
            case Matrix matrix:
                workspace.Add(scope, name, matrix);
                break;
            case Phrase phrase when name.Contains("unit", StringComparison.OrdinalIgnoreCase):
                scope.Units[name] = phrase.Text;
                break;
            case CellArray cells:
                foreach (var (index, item) in cells.Items.Index())
                {
                    Add(scope, $"{name}{{{index + 1}}}", item, isAppended);
                }

                break;
            case Structs structs:
                StructLabels.Apply(structs);
                foreach (var (index, fields) in structs.Items.Index())
                {
                    var inner = scope.Enter(structs.Items.Count == 1 ? name : $"{name}({index + 1})");
                    experiments.Label(fields, inner.PathOf(""));
                    Add(inner, fields, isAppended);
                }

                break;
            case ObjectLink link:
                var before = series;
                Search(scope, name, link, depth: 0);
                if (series == before)
                {
                    workspace.Omit(scope, name, $"a MATLAB {ChannelNames.Printable(link.Class)} object");
                }

                break;
            case Unread { Reason: { } reason }:
                workspace.Omit(scope, name, reason);
                break;
        }
    }

    /// <summary>Objects may share their samples, but a time channel is turned into seconds in place.</summary>
    private Matrix WithOwnColumns(Matrix matrix) =>
        matrix with { Columns = Array.ConvertAll(matrix.Columns, column => taken.Add(column) ? column : [.. column]) };

    /// <summary>
    /// Finds the time series in an object, such as Simulink's output. Its other numbers are its own affair.
    /// </summary>
    private void Search(Scope scope, string name, Variable value, int depth)
    {
        if (depth > 2 * Limits.MostNesting || --stepsLeft < 0)
        {
            return;
        }

        var parts = value switch
        {
            CellArray cells => cells.Items.Select(item => ((string?)null, new Fields { ("", item) })),
            Structs structs => structs.Items.Select(fields => (structs.Class, fields)),
            _ => ObjectStore.Targets(value).Where(visited.Add).Select(store.Value.Find)
                .Where(found => found is not null)
                .Select(found => ((string?)found!.Value.Class, found.Value.Properties)),
        };
        foreach (var (kind, fields) in parts)
        {
            var own = depth > 0 && fields.Text("Name") is { } given and not "unnamed" ? given : name;
            if (ObjectSamples.Of(fields, scope.PathOf(own), store.Value, experiments) is { } samples)
            {
                series++;
                Add(scope.Enter(own), samples, isAppended: true);
                continue;
            }

            // Simulink's output keeps its variables in a struct called Data, under the names that the user gave.
            var variables = kind == "SimulationOutput" ? store.Value.Open(fields.Get("Data")) : null;
            var inner = variables is null ? scope : scope.Enter(own);
            foreach (var (field, item) in variables ?? fields)
            {
                if (variables is not null && item is Matrix matrix && !ObjectStore.IsLink(matrix))
                {
                    series++;
                    Add(inner, field, ObjectSamples.Unlabelled(matrix), isAppended: true);
                }
                else
                {
                    Search(inner, variables is null ? own : field, item, depth + 1);
                }
            }
        }
    }
}
