namespace Rig.Identification;

/// <summary>
/// The samples or the options cannot be used. The message names the cause and is fit to show to a user.
/// </summary>
/// <param name="message">The cause, and what to do about it.</param>
public sealed class IdentificationException(string message) : Exception(message);
