namespace Rig.Records.Roles;

/// <summary>What each chosen channel of a recording is used as, and why the inputs are these.</summary>
internal sealed record ChannelRoles(
    List<Channel> Inputs, List<Channel> Outputs, List<Channel> References, InputChoice InputChoice);
