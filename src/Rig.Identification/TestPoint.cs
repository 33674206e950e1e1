namespace Rig.Identification;

/// <summary>A degree of freedom: a place on the structure, and the direction that is measured or driven.</summary>
/// <param name="Name">The place's name or number.</param>
/// <param name="Direction">The direction.</param>
public sealed record TestPoint(string Name, Direction Direction = Direction.None)
{
    /// <summary>The name with the direction, such as "12 +Z" or "7 -RX".</summary>
    public override string ToString()
    {
        var axis = Math.Abs((int)Direction) - 1;
        return axis < 0 ? Name : $"{Name} {(Direction < 0 ? '-' : '+')}{(axis > 2 ? "R" : "")}{"XYZ"[axis % 3]}";
    }
}
