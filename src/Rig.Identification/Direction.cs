namespace Rig.Identification;

/// <summary>The way that a sensor or a force points, with the codes of the Universal File format.</summary>
public enum Direction
{
    /// <summary>Not stated, or a quantity that has none.</summary>
    None = 0,

    /// <summary>Along +X.</summary>
    X = 1,

    /// <summary>Along +Y.</summary>
    Y = 2,

    /// <summary>Along +Z.</summary>
    Z = 3,

    /// <summary>About +X.</summary>
    AboutX = 4,

    /// <summary>About +Y.</summary>
    AboutY = 5,

    /// <summary>About +Z.</summary>
    AboutZ = 6,

    /// <summary>Along −X.</summary>
    MinusX = -1,

    /// <summary>Along −Y.</summary>
    MinusY = -2,

    /// <summary>Along −Z.</summary>
    MinusZ = -3,

    /// <summary>About −X.</summary>
    AboutMinusX = -4,

    /// <summary>About −Y.</summary>
    AboutMinusY = -5,

    /// <summary>About −Z.</summary>
    AboutMinusZ = -6,
}
