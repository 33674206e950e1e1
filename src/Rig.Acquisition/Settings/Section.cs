namespace Rig.Acquisition.Settings;

/// <summary>
/// One table of a config. Asking it for a value is what declares a setting, with its default and bounds; the keys
/// asked for are the only ones allowed, and the answers are what is written back.
/// </summary>
/// <param name="name">The table's name; empty at the top.</param>
/// <param name="table">What the user wrote in it.</param>
internal sealed partial class Section(string name, Entry table)
{
    private readonly List<KeyValuePair<string, object?>> settings = [];
    private SettingsException? conflict;

    /// <summary>
    /// Each key with the value in force: a plain value, a section, an array of sections, or null if unset.
    /// </summary>
    public IReadOnlyList<KeyValuePair<string, object?>> Settings => settings;

    public string Name => name;

    private IEnumerable<Section> Children =>
        settings.SelectMany(setting => setting.Value as Section[] ?? (setting.Value is Section one ? [one] : []));

    public bool Has(string key) => table.Keys.ContainsKey(key);

    public Section Table(string key)
    {
        var entry = table.Keys.GetValueOrDefault(key) ?? Entry.Table(table.Place);
        return Keep(
            key,
            entry.IsTable
                ? new Section(PathOf(key), entry)
                : throw Error(key, $"must be a table, written [{PathOf(key)}]"));
    }

    /// <summary>
    /// A list of tables. When the user gives none, there are <paramref name="fallback"/> empty ones. Any
    /// <paramref name="extra"/> one comes last.
    /// </summary>
    public Section[] Tables(string key, int fallback, int most, Entry? extra = null)
    {
        var entries = table.Keys.GetValueOrDefault(key)?.Value switch
        {
            null => [.. Enumerable.Repeat(Entry.Table(table.Place), fallback)],
            List<Entry> list when list.TrueForAll(entry => entry.IsTable) => list,
            _ => throw Error(key, $"must be a list of tables, each written [[{PathOf(key)}]]"),
        };
        entries = extra is null ? entries : [.. entries, extra];
        return entries.Count >= 1 && entries.Count <= most
            ? Keep(key, entries.Select(entry => new Section(PathOf(key), entry)).ToArray())
            : throw Error(key, $"must have from 1 to {most} entries, not {entries.Count}");
    }

    /// <summary>A rule between settings. It is reported after any unknown key, which is the likelier cause.</summary>
    public void Require(bool holds, string key, string problem) => conflict ??= holds ? null : Error(key, problem);

    /// <summary>Throws for the first unknown key or broken rule, here or in any table below.</summary>
    public void Finish()
    {
        RefuseUnknownKeys(this);
        RefuseConflicts();
    }

    private void RefuseUnknownKeys(Section top)
    {
        foreach (var (key, entry) in table.Keys)
        {
            if (!Knows(key))
            {
                string where = name.Length == 0 ? "" : $" in [{name}]";
                throw new SettingsException(
                    $"{entry.Place}: unknown key {Spelling.Shown(key)}{where}. {Advice(key, top)}");
            }
        }

        foreach (var child in Children)
        {
            child.RefuseUnknownKeys(top);
        }
    }

    private string Advice(string key, Section top)
    {
        if (top.Children.Prepend(top).FirstOrDefault(other => other.Knows(key)) is { } home)
        {
            return home == top ? "It belongs at the top, before any table." : $"It belongs in [{home.Name}].";
        }

        var known = settings.ConvertAll(setting => setting.Key);
        return Spelling.Nearest(key, known) is { } nearest
            ? $"Did you mean {nearest}?"
            : $"The keys are {string.Join(", ", known)}.";
    }

    private void RefuseConflicts()
    {
        if (conflict is not null)
        {
            throw conflict;
        }

        foreach (var child in Children)
        {
            child.RefuseConflicts();
        }
    }

    private bool Knows(string key) => settings.Exists(setting => setting.Key == key);

    private string PathOf(string key) => name.Length == 0 ? key : $"{name}.{key}";

    private SettingsException Error(string key, string problem) =>
        new($"{table.Keys.GetValueOrDefault(key, table).Place}: {PathOf(key)} {problem}.");

    private T Keep<T>(string key, T value)
    {
        settings.Add(new(key, value));
        return value;
    }
}
