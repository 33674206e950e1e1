namespace Rig.Acquisition.Settings;

/// <summary>A value as it was written, before any check.</summary>
/// <param name="Value">A double, bool or string, a list of entries, or a dictionary of them.</param>
/// <param name="Place">Where it was written, for messages.</param>
internal sealed record Entry(object Value, string Place)
{
    public static Entry Table(string place) => new(new Dictionary<string, Entry>(), place);

    /// <param name="value">A double, bool or string, or an array of them.</param>
    /// <param name="place">Where it comes from.</param>
    public static Entry Of(object value, string place) =>
        new(value is Array list ? list.Cast<object>().Select(item => Of(item, place)).ToList() : value, place);

    public Dictionary<string, Entry> Keys => (Dictionary<string, Entry>)Value;

    public bool IsTable => Value is Dictionary<string, Entry>;

    /// <summary>A copy of this table with one key changed, or with null removed.</summary>
    public Entry With(string key, Entry? value)
    {
        var keys = new Dictionary<string, Entry>(Keys);
        if (value is null)
        {
            keys.Remove(key);
        }
        else
        {
            keys[key] = value;
        }

        return this with { Value = keys };
    }
}
