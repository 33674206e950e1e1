using System.Net;
using System.Text.Json;
using Rig.Tests.Commands;

namespace Rig.Tests.Daemon;

public sealed class LiveTests : DaemonTest
{
    [Fact]
    public async Task A_run_to_a_precision_has_live_modes_and_keeps_its_records_when_it_is_stopped()
    {
        const string Body =
            """{"procedure":{"precision_percent":1},"experiment":{"duration_s":240},"simulated":{"paced":true}}""";
        string id = (await Api.Post("/api/runs", Body)).AcceptedId;
        JsonElement live = default;
        await Api.Until(async () =>
            (live = (await Api.Get($"/api/runs/{id}")).Json.GetProperty("live"))
                .GetProperty("modes").GetArrayLength() == 2);
        (await Api.Post($"/api/runs/{id}/hammer", """{"action":"skip"}"""))
            .AssertRefused(HttpStatusCode.Conflict, "not a hammer");

        await Api.Post("/api/stop");

        var stopped = await Api.Ended(id);
        Assert.Equal([20, 70], Experiments.Field(live, "frequencyHz"), (truth, found) => Math.Abs(found - truth) < 0.2);
        Assert.InRange(live.GetProperty("seconds").GetDouble(), 1, 240);
        Assert.Equal(("aborted", false), (stopped.Text("state"), stopped.TryGetProperty("live", out _)));
        (await Api.Post($"/api/runs/{id}/identify")).AssertAccepted();
        Experiments.AssertFindsTheModes((await Api.Ended(id)).GetProperty("result"));
    }

    [Fact]
    public async Task A_hammer_test_takes_no_schedule_and_no_order_for_a_point_that_it_lacks()
    {
        const string Hammer = """{"procedure":{"kind":"hammer"},"simulated":{"paced":true,"hammer":{"pause_s":200}}}""";
        (await Api.Post("/api/monitor", $$"""{"everySeconds":60,"settings":{{Hammer}}}"""))
            .AssertRefused(HttpStatusCode.BadRequest, "needs a person");
        string id = (await Api.Post("/api/runs", Hammer)).AcceptedId;

        (await Api.Post($"/api/runs/{id}/hammer", """{"action":"redo","point":"9"}"""))
            .AssertRefused(HttpStatusCode.BadRequest, "no point '9'");
        (await Api.Post($"/api/runs/{id}/hammer", """{"action":"finish"}""")).AssertAccepted();

        Assert.Equal("No good hit was recorded.", (await Api.Ended(id)).Text("cause"));
    }
}
