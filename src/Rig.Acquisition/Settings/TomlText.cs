using System.Globalization;
using System.Text;

namespace Rig.Acquisition.Settings;

/// <summary>Writes settings as TOML that reads back to the same values.</summary>
internal static class TomlText
{
    public static string Of(object value) => value switch
    {
        bool flag => flag ? "true" : "false",
        string text => Quote(text),
        double[] list => $"[{string.Join(", ", list.Select(number => Of(number)))}]",
        string[] list => $"[{string.Join(", ", list.Select(Quote))}]",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!.Replace('E', 'e'),
    };

    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (char c in text)
        {
            quoted.Append(c is '"' or '\\' ? $"\\{c}" : char.IsControl(c) ? $"\\u{(int)c:X4}" : $"{c}");
        }

        return quoted.Append('"').ToString();
    }

    public static string Document(Section top)
    {
        var text = new StringBuilder();
        Append(text, top);
        return text.ToString();
    }

    private static void Append(StringBuilder text, Section section)
    {
        foreach (var (key, value) in section.Settings)
        {
            if (value is not (null or Section or Section[]))
            {
                text.Append(key).Append(" = ").Append(Of(value)).Append('\n');
            }
        }

        foreach (var (_, value) in section.Settings)
        {
            if (value is Section table)
            {
                Append(text.Append("\n[").Append(table.Name).Append("]\n"), table);
            }

            foreach (var item in value as Section[] ?? [])
            {
                Append(text.Append("\n[[").Append(item.Name).Append("]]\n"), item);
            }
        }
    }
}
