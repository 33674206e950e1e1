using System.Numerics;
using Rig.Identification.Modelling;

namespace Rig.Identification.Uneven;

/// <summary>The exact response of a model, from rest, to inputs that are held between any instants.</summary>
internal static class HeldResponse
{
    /// <summary>Each output at each tick, in the model's own units.</summary>
    /// <param name="model">The model. Its rigid-body and background terms are left out.</param>
    /// <param name="ticks">When each input sample is applied, in sample periods.</param>
    /// <param name="inputs">The inputs, in the channels' units.</param>
    /// <param name="lags">How many sample periods after the tick each output is taken.</param>
    public static double[][] Of(Model model, double[] ticks, IReadOnlyList<double[]> inputs, double[] lags)
    {
        var data = model.Data;

        // A pole that would outgrow any converter only bends the response, and is part of the background.
        var poles = model.Poles
            .Where(pole => pole.Kind == PoleKind.Driven && pole.Lambda.Real * ticks[^1] <= 2 * Model.MostGrowth)
            .ToList();
        var outputs = Enumerable.Range(0, data.Outputs).Select(_ => new double[ticks.Length]).ToArray();
        var instants = lags.Select((lag, o) => Instants(ticks, model.Delays[o] - lag)).ToArray();
        var states = new Complex[ticks.Length];
        for (var i = 0; i < data.Inputs; i++)
        {
            var (input, scale) = (inputs[i], 1 / data.Source.Scales.Inputs[i]);
            foreach (var pole in poles)
            {
                var inverse = 1 / pole.Lambda;
                for (var n = 1; n < ticks.Length; n++)
                {
                    states[n] = Advance(states[n - 1], input[n - 1], ticks[n] - ticks[n - 1]);
                }

                var (direction, feedThrough) = pole.Direction(pole.Lambda, model.Sensor);
                for (var o = 0; o < data.Outputs; o++)
                {
                    var gain = pole.Gains[o * data.Inputs + i] * scale;
                    for (var n = 0; n < ticks.Length; n++)
                    {
                        if (instants[o][n] is ( >= 0 and var tick, var elapsed))
                        {
                            outputs[o][n] +=
                                2 * (gain * direction * Advance(states[tick], input[tick], elapsed)).Real
                                + gain.Real * feedThrough * input[tick];
                        }
                    }
                }

                Complex Advance(Complex state, double held, double time) =>
                    time == 0 ? state : (state + held * inverse) * Complex.Exp(pole.Lambda * time) - held * inverse;
            }

            for (var o = 0; o < data.Outputs && model.HasFeedThrough; o++)
            {
                for (var n = 0; n < ticks.Length; n++)
                {
                    outputs[o][n] +=
                        instants[o][n].Tick >= 0
                            ? model.FeedThrough[o * data.Inputs + i] * scale * input[instants[o][n].Tick]
                            : 0;
                }
            }
        }

        return outputs;
    }

    /// <summary>For each sample, the last tick that has reached the output by then, and how long ago.</summary>
    private static (int Tick, double Elapsed)[] Instants(double[] ticks, double delay)
    {
        var instants = new (int, double)[ticks.Length];
        for (int n = 0, tick = -1; n < ticks.Length; n++)
        {
            // An output that is sampled after its tick is still sampled before the next, however late it was.
            while (tick + 1 < ticks.Length && ticks[tick + 1] <= ticks[n] - delay + 1e-9 && (tick < n || delay <= -1))
            {
                tick++;
            }

            instants[n] = (tick, tick < 0 ? 0 : Math.Max(ticks[n] - delay - ticks[tick], 0));
        }

        return instants;
    }
}
