using System.Text.Json;
using Json.Schema;
using Microsoft.AspNetCore.Routing;
using Rig.Daemon;

namespace Rig.Tests.Daemon;

public sealed class OpenApiTests : DaemonTest
{
    private readonly HashSet<(string Method, string Path)> called = [];
    private JsonElement description;

    [Fact]
    public async Task The_description_and_the_manual_list_the_real_routes()
    {
        description = (await Api.Get("/api/openapi.json")).Json;
        string manual = File.ReadAllText(Fixture.PathOf("http-api.md"));

        Assert.Equal(RoutesOf(Server).Where(route => route.Path != "/api/openapi.json").Order(), Described().Order());
        Assert.All(
            RoutesOf(Server),
            route => Assert.Contains($"`{route.Method} {route.Path}`", manual, StringComparison.Ordinal));
    }

    [Fact]
    public async Task Every_route_takes_and_gives_what_is_described()
    {
        description = (await Api.Get("/api/openapi.json")).Json;
        string id = (await Call("POST /api/runs", 202, """{"name":"Beam","excitation":{"seed":2}}""")).Text("id");
        await Api.Ended(id);
        await Call("POST /api/runs/{id}/identify", 202, """{"modes":2,"bandHz":[5,100]}""", id);
        await Api.Ended(id);
        await Call("PATCH /api/runs/{id}", 200, """{"notes":"bolted"}""", id);
        await Call("POST /api/preview", 200, "{}");
        await Call("GET /api/runs/{id}", 404, id: "absent");
        await Call("GET /api/runs", 400, query: "?take=many");
        await Call("GET /api/compare", 200, query: $"?before={id}&after={id}");
        await Call("GET /api/trend", 200, query: "?name=Beam");
        string[] paths =
        [
            "runs", "runs/{id}", "runs/{id}/channels", "runs/{id}/view", "runs/{id}/files/{name}", "settings", "series",
            "events",
        ];
        foreach (string path in paths)
        {
            await Call($"GET /api/{path}", 200, id: id);
        }

        await Call("GET /api/runs/{id}/settings", 200, id: id);
        await Call("POST /api/runs/{id}/record", 200, """{"settings":{"toSeconds":2}}""", id);
        await Call("POST /api/runs/{id}/traces", 200, """{"channels":[1,2],"points":10}""", id);
        await Call("PUT /api/runs/{id}/geometry", 200, "1,0,0,0", id);
        await Call("DELETE /api/runs/{id}/geometry", 200, id: id);
        await Call("POST /api/runs/{id}/compare", 200, Shapes.Beam.Model([21, 69]), id);
        await Call("DELETE /api/runs/{id}", 204, id: id);
        string held = (await Call("POST /api/uploads", 202, "1,2", query: "?identify=false")).Text("id");
        await Call("POST /api/runs/{id}/uploads", 200, "3,4", held);

        const string Hammer = """{"procedure":{"kind":"hammer"},"simulated":{"paced":true}}""";
        string hit = (await Call("POST /api/runs", 202, Hammer)).Text("id");
        await Api.Captured(0.01);
        await Call("GET /api/runs/{id}", 200, id: hit);
        await Call("POST /api/runs/{id}/hammer", 202, """{"action":"finish"}""", hit);
        await Api.Ended(hit);

        await Call("POST /api/monitor", 202, $$"""{"everySeconds":60,"settings":{{Api.Endless}}}""");
        await Api.Captured(0.01);
        await Call("GET /api/status", 200);
        await Call("POST /api/runs", 409, "{}");
        await Call("POST /api/uploads", 202, "1,2", query: "?name=a.csv");
        await Call("POST /api/stop", 200, query: "?by=key");
        await Api.Until(() => Task.FromResult(Server.Station.Captures.Current is null));
        await Call("POST /api/monitor/resume", 202);
        await Call("DELETE /api/alerts/{id}", 200, id: "schedule");
        await Call("DELETE /api/monitor", 200);
        await Call("POST /api/stop", 200);
        await Call("POST /api/session", 204);

        Assert.Equal(Described().Order(), called.Order());
    }

    internal static IEnumerable<(string Method, string Path)> RoutesOf(Server server) =>
        from endpoint in ((IEndpointRouteBuilder)server.App).DataSources.SelectMany(source => source.Endpoints)
            .OfType<RouteEndpoint>()
        where endpoint.RoutePattern.RawText!.StartsWith("/api", StringComparison.Ordinal)
        select (
            endpoint.Metadata.GetMetadata<HttpMethodMetadata>()!.HttpMethods.Single(), endpoint.RoutePattern.RawText!);

    private IEnumerable<(string Method, string Path)> Described() =>
        from path in description.GetProperty("paths").EnumerateObject()
        from method in path.Value.EnumerateObject()
        select (method.Name.ToUpperInvariant(), path.Name);

    private async Task<JsonElement> Call(
        string route, int status, string? body = null, string id = "", string query = "")
    {
        var (method, path) = (route.Split(' ')[0], route.Split(' ')[1]);
        var operation = description.GetProperty("paths").GetProperty(path).GetProperty(method.ToLowerInvariant());
        called.Add((method, path));
        if (body is not null
            && operation.GetProperty("requestBody").GetProperty("content")
            .TryGetProperty("application/json", out var taken))
        {
            AssertFits(taken, JsonElement.Parse(body));
        }

        string url = path.Replace("{id}", id, StringComparison.Ordinal)
            .Replace("{name}", "modes.csv", StringComparison.Ordinal) + query;
        using var request = new HttpRequestMessage(new HttpMethod(method), url)
        {
            Content = body is null ? null : new StringContent(body),
        };
        using var response =
            await Api.Client.SendAsync(request, HttpCompletionOption.ResponseHeadersRead, Cancellation);
        Assert.Equal((route, status), (route, (int)response.StatusCode));
        var promised = operation.GetProperty("responses").GetProperty($"{status}");
        string? type = response.Content.Headers.ContentType?.MediaType;
        Assert.Equal(
            promised.TryGetProperty("content", out var content) ? content.EnumerateObject().Single().Name : null, type);
        if (type != "application/json")
        {
            return default;
        }

        var answer = JsonElement.Parse(await response.Content.ReadAsStringAsync(Cancellation));
        AssertFits(content.GetProperty(type), answer);
        return answer;
    }

    private void AssertFits(JsonElement media, JsonElement value)
    {
        var schemas = description.GetProperty("components").GetProperty("schemas");
        string whole = $$"""{"allOf":[{{media.GetProperty("schema")}}],"$defs":{{schemas}}}""";
        var schema = JsonSchema.FromText(
            whole.Replace("#/components/schemas/", "#/$defs/", StringComparison.Ordinal),
            new BuildOptions { Dialect = Dialect.Draft202012 });
        var verdict = schema.Evaluate(value, new EvaluationOptions { OutputFormat = OutputFormat.List });
        var errors = verdict.Details?.SelectMany(
            detail => detail.Errors?.Values.Select(error => $"{detail.InstanceLocation}: {error}") ?? []);
        Assert.True(verdict.IsValid, string.Join('\n', errors ?? []));
    }
}
