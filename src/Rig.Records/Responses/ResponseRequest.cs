namespace Rig.Records.Responses;

/// <summary>What a user says about a file that may hold frequency responses.</summary>
/// <param name="IsStated">Whether the user says that it does. Otherwise the file must say so itself.</param>
/// <param name="Form">What each pair of a table's columns is.</param>
internal sealed record ResponseRequest(bool IsStated = false, PairForm? Form = null);
