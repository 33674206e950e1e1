using System.Numerics;
using Rig.Identification.Modelling;

namespace Rig.Identification.Fitting;

internal enum Role
{
    Start,
    Edge,
    Gain,
    FeedThrough,
}

/// <summary>A coefficient that enters the model linearly. Every output has its own.</summary>
/// <param name="Role">What it is.</param>
/// <param name="Pole">The pole's index, or −1.</param>
/// <param name="Index">The record of a start or an edge term; the input of a gain or a feed-through.</param>
/// <param name="Part">0 for a real part and 1 for an imaginary one; the power of an edge term.</param>
internal readonly record struct Coefficient(Role Role, int Pole, int Index, int Part)
{
    public Complex Unit => Part == 0 ? Complex.One : Complex.ImaginaryOne;

    public double ValueIn(Model model, int output) =>
        Role switch
        {
            Role.Start => PartOf(model.Poles[Pole].Starts[output * model.Data.Records.Length + Index]),
            Role.Gain => PartOf(model.Poles[Pole].Gains[output * model.Data.Inputs + Index]),
            Role.Edge => model.Edges[EdgePlace(model, output)],
            _ => model.FeedThrough[output * model.Data.Inputs + Index],
        };

    /// <summary>Changes it in place, so the model must be a copy that nothing else has seen yet.</summary>
    public void Add(Model model, int output, double change)
    {
        switch (Role)
        {
            case Role.Start:
                model.Poles[Pole].Starts[output * model.Data.Records.Length + Index] += change * Unit;
                break;
            case Role.Gain:
                model.Poles[Pole].Gains[output * model.Data.Inputs + Index] += change * Unit;
                break;
            case Role.Edge:
                model.Edges[EdgePlace(model, output)] += change;
                break;
            default:
                model.FeedThrough[output * model.Data.Inputs + Index] += change;
                break;
        }
    }

    private double PartOf(Complex value) => Part == 0 ? value.Real : value.Imaginary;

    private int EdgePlace(Model model, int output) =>
        (output * model.Data.Records.Length + Index) * Model.MostEdgeTerms + Part;
}
