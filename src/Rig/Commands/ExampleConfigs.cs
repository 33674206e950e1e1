namespace Rig.Commands;

/// <summary>The files of config/, built into the program so that it needs nothing from the source tree.</summary>
internal static class ExampleConfigs
{
    public const string Simulated = "simulated";
    public const string Arduino = "arduino";

    private const string Prefix = "config/";

    public static IReadOnlyList<string> Names =>
    [
        .. typeof(ExampleConfigs).Assembly.GetManifestResourceNames()
            .Where(name => name.StartsWith(Prefix, StringComparison.Ordinal))
            .Select(name => name[Prefix.Length..])
            .Order(StringComparer.Ordinal),
    ];

    public static string Text(string name)
    {
        using var reader = new StreamReader(typeof(ExampleConfigs).Assembly.GetManifestResourceStream(Prefix + name)
            ?? throw new UsageException(
                $"There is no example config for '{name}'. Choose one of: {string.Join(", ", Names)}."));
        return reader.ReadToEnd();
    }
}
