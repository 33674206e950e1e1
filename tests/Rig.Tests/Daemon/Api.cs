using System.Net;
using System.Text;
using System.Text.Json;

namespace Rig.Tests.Daemon;

internal sealed record Answer(HttpStatusCode Status, string Text, HttpResponseMessage Message)
{
    public JsonElement Json => JsonElement.Parse(Text);

    public string AcceptedId
    {
        get
        {
            AssertAccepted();
            return Json.Text("id");
        }
    }

    public void AssertAccepted() => Assert.True(Status == HttpStatusCode.Accepted, Text);

    public void AssertRefused(HttpStatusCode status, string cause)
    {
        Assert.Equal(status, Status);
        Assert.Contains(cause, Json.Text("error"), StringComparison.Ordinal);
    }
}

/// <summary>A plain HTTP client of a daemon that a test started.</summary>
internal sealed class Api(string url) : IDisposable
{
    /// <summary>Overrides for a run that lasts until it is stopped.</summary>
    public const string Endless =
        """{"experiment":{"duration_s":600},"excitation":{"period_s":2},"simulated":{"paced":true}}""";

    // Only a bound on a hang.
    public static readonly TimeSpan LongestWait = TimeSpan.FromMinutes(2);

    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false, UseCookies = false })
    {
        BaseAddress = new Uri(url),
        Timeout = LongestWait,
    };

    public string Url => url;

    private static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static async Task Until(Func<Task<bool>> holds)
    {
        using var deadline = new CancellationTokenSource(LongestWait);
        while (!await holds())
        {
            await Task.Delay(20, deadline.Token);
        }
    }

    public Task<Answer> Get(string path, params (string Name, string Value)[] headers) =>
        Send(HttpMethod.Get, path, null, headers);

    public Task<Answer> Post(string path, string body = "{}", params (string Name, string Value)[] headers) =>
        Send(HttpMethod.Post, path, new StringContent(body, Encoding.UTF8, "application/json"), headers);

    public Task<Answer> Upload(string name, string text) =>
        Send(HttpMethod.Post, $"/api/uploads?name={Uri.EscapeDataString(name)}", new StringContent(text));

    /// <summary>Uploads a file that is not to be identified yet.</summary>
    public Task<Answer> Hold(string name, string text) => Post($"/api/uploads?identify=false&name={name}", text);

    public Task<Answer> Patch(string path, string body) => Send(HttpMethod.Patch, path, new StringContent(body));

    public Task<Answer> Delete(string path) => Send(HttpMethod.Delete, path, null);

    public async Task<JsonElement> Status() => (await Get("/api/status")).Json;

    public async Task<string?> Problem() =>
        (await Status()).TryGetProperty("problem", out var text) ? text.GetString() : null;

    public async Task<Answer> Send(
        HttpMethod method, string path, HttpContent? body, params (string Name, string Value)[] headers)
    {
        using var request = new HttpRequestMessage(method, path) { Content = body };
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        var response = await Client.SendAsync(request, Cancellation);
        return new(response.StatusCode, await response.Content.ReadAsStringAsync(Cancellation), response);
    }

    public async Task<JsonElement> Ended(string id)
    {
        JsonElement run = default;
        await Until(
            async () => (run = (await Get($"/api/runs/{id}")).Json).Text("state") is "done" or "aborted" or "failed");
        return run;
    }

    public async Task<JsonElement> Run(string body = "{}") => await Ended((await Post("/api/runs", body)).AcceptedId);

    public async Task<string> StartEndless()
    {
        string id = (await Post("/api/runs", Endless)).AcceptedId;
        await Captured(0.01);
        return id;
    }

    public Task Captured(double seconds) => Until(async () =>
        (await Get("/api/status")).Json.GetProperty("capture").TryGetProperty("live", out var live)
            && live.GetProperty("seconds").GetDouble() >= seconds);

    public async Task<int> CountRuns() => (await Get("/api/runs")).Json.GetProperty("total").GetInt32();

    public void Dispose() => Client.Dispose();
}

internal static class JsonText
{
    public static string Text(this JsonElement json, string name) => json.GetProperty(name).GetString()!;
}
