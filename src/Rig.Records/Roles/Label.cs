namespace Rig.Records.Roles;

/// <summary>What a channel's name and unit say of its part in a test.</summary>
internal enum Label
{
    /// <summary>They say nothing, or they disagree, as in "drive point acceleration".</summary>
    None,

    /// <summary>It can only be an input, as a hammer.</summary>
    Input,

    /// <summary>A force, which is the input of most tests and the output of an actuator's.</summary>
    Force,

    /// <summary>What a shaker or a servo is told to do.</summary>
    Drive,

    /// <summary>A servo's test signal, but also what some call a fixed sensor.</summary>
    Reference,

    /// <summary>A motion, or anything that is called an output.</summary>
    Response,
}
