namespace Rig.Acquisition.Devices;

/// <summary>
/// A device cannot be used, or failed. The message names the cause and what to do, and is fit to show to a user.
/// </summary>
internal sealed class RigException(string message, Exception? cause = null) : Exception(message, cause);
