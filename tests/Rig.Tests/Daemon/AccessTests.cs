using System.Net;
using Rig.Daemon.Guards;

namespace Rig.Tests.Daemon;

/// <summary>
/// The rules for other addresses are put in force here on a daemon that still listens on loopback alone.
/// </summary>
public sealed class AccessTests : DaemonTest
{
    private string Token => File.ReadAllText(TokenFile.PathIn(Data)).Trim();

    [Fact]
    public void Only_addresses_beyond_loopback_and_further_names_bring_the_token()
    {
        string[] open =
        [
            ListenAddress.Usual, "http://localhost:80", "http://[::1]:80", "http://127.0.0.2:80;http://LOCALHOST:81/",
        ];
        string[] guarded =
        [
            "http://0.0.0.0:80", "http://*:80", "http://+:80", "http://[::]:80", "http://192.0.2.7:80",
            "http://bench.example:80", "http://localhost.example:80", "http://127.0.0.1:80;http://0.0.0.0:81",
        ];

        Assert.All(open, urls => Assert.False(AccessFor(urls).NeedsToken));
        Assert.False(File.Exists(TokenFile.PathIn(Data)));
        Assert.All(guarded, urls => Assert.True(AccessFor(urls).NeedsToken));
        Assert.True(AccessFor(ListenAddress.Usual, "bench.example").NeedsToken);
        Assert.All(
            ["5000", "", "https://127.0.0.1:80", "http://127.0.0.1:80/rig"],
            urls => Assert.Throws<UsageException>(() => ListenAddress.ParseList(urls)));
    }

    [Fact]
    public void The_token_is_made_once_for_its_owner_alone_and_a_weak_one_is_refused()
    {
        string first = TokenFile.ReadOrCreate(Data);

        Assert.Equal(first, TokenFile.ReadOrCreate(Data));
        Assert.NotEqual(first, TokenFile.ReadOrCreate(Scratch.PathOf("other")));
        Assert.True(
            OperatingSystem.IsWindows()
                || File.GetUnixFileMode(TokenFile.PathIn(Data)) == (UnixFileMode.UserRead | UnixFileMode.UserWrite));
        File.WriteAllText(TokenFile.PathIn(Data), "");
        Assert.Throws<UsageException>(() => TokenFile.ReadOrCreate(Data));
    }

    [Fact]
    public async Task Every_route_needs_the_token_once_it_is_in_force()
    {
        await Restart(options => options with { Access = AccessFor("http://0.0.0.0:5000") });

        foreach (var (method, path) in OpenApiTests.RoutesOf(Server).Append(("POST", "/API/Runs")))
        {
            (await Api.Send(new HttpMethod(method), path, null)).AssertRefused(HttpStatusCode.Unauthorized, "token");
        }

        Assert.Equal(
            HttpStatusCode.Unauthorized,
            (await Api.Get("/api/runs", ("Authorization", $"Bearer {Token[..^1]}"))).Status);
        Assert.Equal(
            0, (await Api.Get("/api/runs", ("Authorization", $"Bearer {Token}"))).Json.GetProperty("total").GetInt32());
        Assert.Equal(HttpStatusCode.OK, (await Api.Get("/")).Status);
    }

    [Fact]
    public async Task Signing_in_gives_a_cookie_that_scripts_and_other_sites_cannot_use()
    {
        await Restart(options => options with { Access = AccessFor("http://0.0.0.0:5000") });

        string cookie = (await Api.Post("/api/session", "", ("Authorization", $"Bearer {Token}")))
            .Message.Headers.GetValues("Set-Cookie").Single();

        Assert.EndsWith("samesite=strict; httponly", cookie, StringComparison.Ordinal);
        Assert.Equal(HttpStatusCode.OK, (await Api.Get("/api/status", ("Cookie", cookie.Split(';')[0]))).Status);
    }

    [Fact]
    public async Task A_foreign_origin_or_host_starts_nothing()
    {
        (string, string)[] foreign =
        [
            ("Origin", "http://other.example"),
            ("Origin", "null"),
            ("Origin", "http://127.0.0.1:1"),
            ("Origin", $"{Api.Url}.other.example"),
            ("Host", "other.example"), ("Host", "localhost.other.example"), ("Host", "192.0.2.7"),
            ("Sec-Fetch-Site", "cross-site"), ("Sec-Fetch-Site", "same-site"),
        ];

        await Assert.AllAsync(
            foreign,
            async header => Assert.Equal(HttpStatusCode.Forbidden, (await Api.Post("/api/runs", "{}", header)).Status));
        Assert.Equal(0, await Api.CountRuns());
        Assert.Equal(HttpStatusCode.Forbidden, (await Api.Get("/", ("Host", "other.example"))).Status);
        Assert.Equal(HttpStatusCode.OK, (await Api.Post("/api/stop", "{}", ("Origin", Api.Url))).Status);
        Assert.Equal(
            HttpStatusCode.OK,
            (await Api.Post("/api/stop", "{}", ("Host", "localhost:8080"), ("Origin", "http://localhost:8080")))
                .Status);
    }

    [Theory]
    [InlineData("Origin", "http://other.example")]
    [InlineData("Host", "other.example")]
    [InlineData("Sec-Fetch-Site", "cross-site")]
    public async Task Every_route_refuses_another_site(string header, string value)
    {
        string id = (await Api.Hold("a.csv", "1,2")).AcceptedId;

        foreach (var (method, path) in OpenApiTests.RoutesOf(Server))
        {
            string url = path.Replace("{id}", id, StringComparison.Ordinal);
            Assert.Equal(HttpStatusCode.Forbidden, (await Api.Send(new(method), url, null, (header, value))).Status);
        }

        Assert.Equal(1, await Api.CountRuns());
    }

    [Fact]
    public void An_exposed_daemon_answers_to_its_own_address_and_names()
    {
        var access = AccessFor("http://0.0.0.0:5000", "bench.example");
        var reachedAt = IPAddress.Parse("::ffff:192.0.2.7");

        Assert.All(
            ["192.0.2.7", "Bench.Example", Dns.GetHostName(), $"{Dns.GetHostName().Split('.')[0]}.local"],
            host => Assert.True(access.IsOwnName(host, reachedAt)));
        Assert.All(["192.0.2.8", "other.example", ""], host => Assert.False(access.IsOwnName(host, reachedAt)));
    }

    [Fact]
    public async Task The_page_cannot_be_framed_and_runs_only_its_own_scripts()
    {
        string policy = (await Api.Get("/")).Message.Headers.GetValues("Content-Security-Policy").Single();

        Assert.Contains("frame-ancestors 'none'", policy, StringComparison.Ordinal);
        Assert.StartsWith("default-src 'self';", policy, StringComparison.Ordinal);
        Assert.DoesNotContain("unsafe", policy, StringComparison.Ordinal);
    }

    private Access AccessFor(string urls, params string[] names) =>
        Access.For(ListenAddress.ParseList(urls), names, false, Data);
}
