using Rig.Display;

namespace Rig.Tests.Display;

public sealed class TerminalTests : IDisposable
{
    private readonly StringWriter _out = new() { NewLine = "\n" };
    private readonly StringWriter _error = new() { NewLine = "\n" };
    private readonly ManualClock _clock = new();

    public void Dispose()
    {
        _out.Dispose();
        _error.Dispose();
    }

    [Theory]
    [InlineData("\u001b")]
    [InlineData("\u009b")]
    [InlineData("\u0007")]
    [InlineData("\u202e")]
    [InlineData("\r")]
    public void No_control_character_reaches_either_stream(string control)
    {
        var terminal = new Terminal(_out, _error);
        terminal.Line($"a{control}b");
        terminal.Json(writer => writer.WriteStringValue($"a{control}b"));
        terminal.Complain($"a{control}b");

        Assert.DoesNotContain(control, $"{_out}{_error}", StringComparison.Ordinal);
        Assert.Equal("rig: a\uFFFDb\n", _error.ToString());
    }

    [Fact]
    public void Quick_work_shows_no_progress()
    {
        using (var progress = new ProgressLine(new Terminal(_out, _error, errorIsInteractive: true), _clock))
        {
            progress.Report("Reading");
        }

        _clock.Tick();
        Assert.Empty(_error.ToString());
    }

    [Fact]
    public void Progress_in_a_log_is_a_line_for_each_change()
    {
        using var progress = new ProgressLine(new Terminal(_out, _error), _clock);
        foreach (var step in new[] { "Reading", "Reading", "Fitting" })
        {
            progress.Report(step);
            _clock.Tick();
        }

        Assert.Equal("Reading\nFitting\n", _error.ToString());
        Assert.Empty(_out.ToString());
    }

    [Fact]
    public void Progress_on_a_screen_is_redrawn_and_then_wiped()
    {
        using (var progress = new ProgressLine(new Terminal(_out, _error, errorIsInteractive: true), _clock))
        {
            progress.Report("Reading");
            _clock.Tick();
        }

        Assert.Equal(
            ["Reading", ""],
            _error.ToString().Split('\r', StringSplitOptions.RemoveEmptyEntries).Select(line => line.TrimEnd()));
    }
}
