using System.Net;

namespace Rig.Daemon.Guards;

/// <summary>One of the addresses in <c>--urls</c>.</summary>
/// <param name="Host">An IP address, or a name. Kestrel listens on every interface for any name but localhost.</param>
/// <param name="Port">Zero lets the system choose.</param>
internal sealed record ListenAddress(string Host, int Port)
{
    public const string Usual = "http://127.0.0.1:5000";

    public bool IsLoopback => NamesLoopback(Host);

    public string Url => $"http://{Host}:{Port}";

    public static IReadOnlyList<ListenAddress> ParseList(string urls) =>
        [.. urls.Split(';', StringSplitOptions.TrimEntries).Select(Parse)];

    public static bool NamesLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
            || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private static ListenAddress Parse(string url)
    {
        string plain = url.Replace("//*", "//0.0.0.0", StringComparison.Ordinal)
            .Replace("//+", "//0.0.0.0", StringComparison.Ordinal);
        if (!Uri.TryCreate(plain, UriKind.Absolute, out var uri)
            || uri is not { Scheme: "http", PathAndQuery: "/", UserInfo: "", Fragment: "" })
        {
            throw new UsageException(
                $"--urls needs an address like {Usual}, not '{url}'. For HTTPS, put a proxy in front.");
        }

        // Kestrel cannot choose one free port for both of localhost's addresses.
        return new(uri is { Host: "localhost", Port: 0 } ? "127.0.0.1" : uri.Host, uri.Port);
    }
}
