using System.Net;
using System.Security.Cryptography;
using System.Text;

namespace Rig.Daemon.Guards;

/// <summary>Under which names the daemon answers, and what it asks of a client.</summary>
internal sealed class Access
{
    private readonly HashSet<string> names;
    private readonly byte[]? token;

    private Access(IEnumerable<string> names, string? token)
    {
        this.names = new(names, StringComparer.OrdinalIgnoreCase);
        this.token = token is null ? null : Encoding.UTF8.GetBytes(token);
    }

    public bool NeedsToken => token is not null;

    /// <summary>
    /// Whatever lets another machine in brings the token with it: an address beyond loopback, or a further name,
    /// which on loopback can only be a proxy's.
    /// </summary>
    public static Access For(
        IReadOnlyList<ListenAddress> addresses,
        IReadOnlyList<string> furtherNames,
        bool requireToken,
        string dataFolder)
    {
        bool exposed = addresses.Any(address => !address.IsLoopback);
        string machine = exposed ? Dns.GetHostName() : "";
        string[] own = exposed
            ? [machine, $"{machine.Split('.')[0]}.local", .. addresses.Select(address => address.Host)]
            : [];
        return new(
            [.. own, .. furtherNames],
            exposed || requireToken || furtherNames.Count > 0 ? TokenFile.ReadOrCreate(dataFolder) : null);
    }

    /// <summary>
    /// Whether a Host header means this machine. A foreign site that points its own name here (DNS rebinding) is
    /// caught by this. The port is not compared, because a tunnel changes it.
    /// </summary>
    public bool IsOwnName(string host, IPAddress? reachedAt) =>
        ListenAddress.NamesLoopback(host)
        || names.Contains(host)
        || (IPAddress.TryParse(host, out var address)
            && address.MapToIPv6().GetAddressBytes().AsSpan().SequenceEqual(reachedAt?.MapToIPv6().GetAddressBytes()));

    public bool Admits(string? offered) =>
        token is null || CryptographicOperations.FixedTimeEquals(token, Encoding.UTF8.GetBytes(offered ?? ""));
}
