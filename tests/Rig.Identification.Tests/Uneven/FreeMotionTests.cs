using System.Numerics;
using Rig.Identification.Modelling;
using Rig.Identification.Numerics;
using Rig.Identification.Spectra;
using Rig.Identification.Tests.Kinds;
using Rig.Identification.Uneven;

namespace Rig.Identification.Tests.Uneven;

public class FreeMotionTests
{
    [Fact]
    public void Motion_that_grows_too_fast_to_count_from_the_start_is_moved_to_the_grid()
    {
        const int Length = 4096;
        var random = new Random(1);
        Measurement[] noise = [new(Beam.Noise(random, Length), Beam.Noise(random, Length), 1)];
        var data = new Experiment(noise, new(noise), new Workload(new())).Transform();
        var lambda = new Complex(0.25, 1);
        var model = new Model(data, [Pole.At(PoleKind.Driven, lambda, data)], [0]);
        double[] ticks = [.. Enumerable.Range(0, Length).Select(n => n + 0.3 * random.NextDouble())];
        double Motion(double time) => Complex.Exp(lambda * (time - Length)).Real;
        double[] residual = Array.ConvertAll(ticks, Motion), onGrid = new double[Length];

        new FreeMotion(model, ticks).Transfer(residual, onGrid);

        Assert.All(residual, value => Assert.Equal(0, value, 1e-6));
        Assert.Equal(Motion(Length - 2), onGrid[^2], 1e-6);
    }
}
