using System.Net.Sockets;
using System.Text;

namespace Rig.Tests.Daemon;

public sealed class ServiceTests : IDisposable
{
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact(Timeout = 180_000)]
    public async Task Systemd_is_told_when_it_is_ready_and_a_terminated_run_ends_in_order()
    {
        using var systemd = new Socket(AddressFamily.Unix, SocketType.Dgram, ProtocolType.Unspecified);
        systemd.Bind(new UnixDomainSocketEndPoint(scratch.PathOf("notify")));
        using var daemon =
            new DaemonProcess(scratch.PathOf("data"), [], environment: ("NOTIFY_SOCKET", scratch.PathOf("notify")));

        byte[] message = new byte[64];
        int length = await systemd.ReceiveAsync(message, TestContext.Current.CancellationToken);
        string id = await daemon.Api.StartEndless();

        Assert.Equal("READY=1", Encoding.ASCII.GetString(message, 0, length));
        Assert.Equal(0, daemon.Terminate());
        Assert.Contains(
            "\"capture\":\"aborted\"",
            File.ReadAllText(scratch.PathOf($"data/{id}/run.json")),
            StringComparison.Ordinal);
    }

    [Fact]
    public async Task With_its_board_unplugged_it_serves_and_says_so()
    {
        using var daemon =
            new DaemonProcess(scratch.PathOf("data"), [EmulatedBoard.ConfigPath, "--port", scratch.PathOf("no-board")]);

        var run = await daemon.Api.Run();

        Assert.Equal("failed", run.Text("state"));
        Assert.Contains("no-board", run.Text("cause"), StringComparison.Ordinal);
        Assert.Contains(
            "no-board", (await daemon.Api.Get("/api/status")).Json.Text("problem"), StringComparison.Ordinal);
    }
}
