namespace Rig.Identification;

/// <summary>What moves to other points from one measurement to the next.</summary>
public enum Roving
{
    /// <summary>The hammer or the shaker. The shapes run over the driven points.</summary>
    Input,

    /// <summary>The sensors. The shapes run over all the points that they visit.</summary>
    Output,
}
