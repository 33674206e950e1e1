using System.Runtime.InteropServices;

namespace Rig.Commands;

/// <summary>
/// While this lives, Ctrl-C and the other signals that would end the process cancel <see cref="Token"/> instead.
/// A repeated signal does not kill either: that would leave an actuator wherever its ramp had reached.
/// </summary>
internal sealed class Interruption : IDisposable
{
    private readonly CancellationTokenSource source = new();
    private readonly PosixSignalRegistration[] registrations;

    public Interruption()
    {
        PosixSignal[] signals = [PosixSignal.SIGINT, PosixSignal.SIGTERM, PosixSignal.SIGHUP, PosixSignal.SIGQUIT];
        registrations = Array.ConvertAll(signals, signal => PosixSignalRegistration.Create(signal, Cancel));
    }

    public CancellationToken Token => source.Token;

    /// <summary>
    /// Until the result is disposed, Ctrl-Z cancels too: a suspended process leaves its output as it is.
    /// </summary>
    public IDisposable? AlsoOnSuspend() =>
        OperatingSystem.IsWindows() ? null : PosixSignalRegistration.Create(PosixSignal.SIGTSTP, Cancel);

    // The source is left to the collector: a handler may still be running, and it holds no timer or handle.
    public void Dispose() => Array.ForEach(registrations, registration => registration.Dispose());

    private void Cancel(PosixSignalContext context)
    {
        context.Cancel = true;
        source.Cancel();
    }
}
