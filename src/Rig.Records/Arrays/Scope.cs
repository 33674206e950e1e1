namespace Rig.Records.Arrays;

/// <summary>A file's top level, or one struct in it: where variables stand together and a sample rate holds.</summary>
internal sealed class Scope(Scope? parent = null, string path = "", char joint = '.')
{
    private readonly Scope? _parent = parent;

    // The rates stated here or, failing that, least deep within.
    private readonly List<StatedRate> _rates = [];
    private int _ratesDepth = int.MaxValue;

    public int Depth { get; } = parent is null ? 0 : parent.Depth + 1;

    /// <summary>The texts that may be units, by their variables' names in any case.</summary>
    public Dictionary<string, string> Units { get; } = new(StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// The rates nearest to this scope. A rate often stands apart from the samples, as in settings.fs.
    /// </summary>
    public IReadOnlyList<StatedRate> Rates => _rates.Count > 0 || _parent is null ? _rates : _parent.Rates;

    public string PathOf(string name) => path.Length == 0 ? name : $"{path}{joint}{name}";

    public Scope Enter(string name) => new(this, PathOf(name), joint);

    public void State(StatedRate rate)
    {
        for (var scope = this; scope is not null && Depth <= scope._ratesDepth; scope = scope._parent)
        {
            if (Depth < scope._ratesDepth)
            {
                scope._rates.Clear();
                scope._ratesDepth = Depth;
            }

            // Two that differ are enough to show a conflict.
            if (scope._rates is [] || (scope._rates is [var first] && !first.AgreesWith(rate)))
            {
                scope._rates.Add(rate);
            }
        }
    }
}
