namespace Rig;

/// <summary>What was asked for cannot be done. The message names the cause and is fit to show to a user.</summary>
internal class UsageException(string message, Exception? cause = null) : Exception(message, cause);

/// <summary>No channel of a record is an excitation, though one was to be taken for the input.</summary>
internal sealed class NoExcitationException(string message) : UsageException(message);
