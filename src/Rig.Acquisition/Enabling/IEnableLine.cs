using Rig.Acquisition.Devices;

namespace Rig.Acquisition.Enabling;

/// <summary>The amplifier's enable input. It is off when it is opened, and when it is let go.</summary>
internal interface IEnableLine : IDisposable
{
    /// <summary>What the user should know about how far it can be trusted.</summary>
    IReadOnlyList<string> Warnings { get; }

    /// <exception cref="RigException">The pin cannot be written.</exception>
    void Set(bool on);
}
