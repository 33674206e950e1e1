namespace Rig.Display;

/// <summary>
/// Shows on standard error what long work is doing; quick work shows nothing. A timer does the writing, so a slow
/// or suspended terminal never holds up a capture.
/// </summary>
internal sealed class ProgressLine : IProgress<string>, IDisposable
{
    private readonly Lock gate = new();
    private readonly Terminal terminal;
    private readonly ITimer timer;
    private volatile Func<string>? describe;
    private string? shown;
    private bool ended;

    public ProgressLine(Terminal terminal, TimeProvider clock)
    {
        this.terminal = terminal;

        // A log file gets a line now and then; a person gets lines that move.
        var period = TimeSpan.FromSeconds(terminal.ErrorIsInteractive ? 0.2 : 5);
        timer = clock.CreateTimer(_ => Show(), null, TimeSpan.FromSeconds(terminal.ErrorIsInteractive ? 0.5 : 2), period);
    }

    public void Report(string value) => describe = () => value;

    /// <summary>Asks for the text only when it is shown, so that the work allocates nothing to report.</summary>
    public void Follow(Func<string> describe) => this.describe = describe;

    public void Dispose()
    {
        timer.Dispose();
        lock (gate)
        {
            ended = true;
            terminal.Status("");
        }
    }

    private void Show()
    {
        lock (gate)
        {
            if (ended || describe?.Invoke() is not { } text)
            {
                return;
            }

            if (terminal.ErrorIsInteractive)
            {
                terminal.Status(text);
            }
            else if (text != shown)
            {
                // A heading that has not changed is not printed again.
                var (lines, before) = (text.Split('\n'), shown?.Split('\n') ?? []);
                foreach (var line in lines.Skip(lines.AsSpan().CommonPrefixLength(before)))
                {
                    terminal.Note(line);
                }
            }

            shown = text;
        }
    }
}
