using System.Numerics;
using Rig.Acquisition.Settings;
using Rig.Acquisition.Simulated;

namespace Rig.Acquisition.Tests.Simulated;

public sealed class LoadedStructureTests
{
    private const double Period = 0.001;

    private const string Shaken = """
        [[sensor]]
        name = 'force'
        role = 'force'
        [[sensor]]
        name = 'tip'
        [simulated.shaker]
        mass_kg = 0.2
        stiffness_n_per_m = 3000
        damping_n_s_per_m = 20
        [[simulated.mode]]
        frequency_hz = 20
        damping_ratio = 0.05
        gains = [0.5]
        modal_mass_kg = 2
        [[simulated.mode]]
        frequency_hz = 70
        damping_ratio = 0.03
        gains = [-0.3]
        """;

    [Theory]
    [InlineData("displacement", 0, 20)]
    [InlineData("velocity", 1, 64)]
    [InlineData("acceleration", 2, 150)]
    public void The_force_is_the_coil_s_less_the_armature_s_and_the_structure_answers_it(
        string sensor, int power, double hz)
    {
        var s = new Complex(0, Math.Tau * hz);
        Complex Mode(double omega, double damping) => 1 / (s * s / (omega * omega) + 2 * damping * s / omega + 1);
        const double Low = Math.Tau * 20, High = Math.Tau * 70;
        var receptance = Mode(Low, 0.05) / (2 * Low * Low) + Mode(High, 0.03) / (High * High);
        var held = (1 - Complex.Exp(-s * Period)) / (s * Period);
        double coil = held.Magnitude / Math.Sqrt(1 + Math.Pow(hz / 300, 16));

        var (force, output) = SteadyState(Build($"simulated.sensor = '{sensor}'\n{Shaken}"), hz, 1);

        Assert.Equal(1, force.Magnitude * (1 + (0.2 * s * s + 20 * s + 3000) * receptance).Magnitude / coil, 2e-4);
        var expected = Complex.Pow(s, power) * (0.5 * Mode(Low, 0.05) - 0.3 * Mode(High, 0.03));
        Assert.Equal(0, (output / force / expected - 1).Magnitude, 2e-4);
    }

    [Theory]
    [InlineData(1e-4, 2000 * 0.25)]
    [InlineData(1e5, 0)]
    public void A_joint_stiffens_a_mode_at_a_low_level_and_lets_go_at_a_high_one(double level, double stiffening)
    {
        const double Omega = Math.Tau * 20, Hz = 21;
        var structure = Build("""
            simulated.joint = { stiffness_n_per_m = 2000, slip_force_n = 0.1 }
            simulated.mode = [{ frequency_hz = 20, damping_ratio = 0.05, gains = [1], at_joint = 0.5 }]
            """);
        var s = new Complex(0, Math.Tau * Hz);
        var expected = Omega * Omega / (s * s + 0.1 * Omega * s + Omega * Omega + stiffening)
            * (1 - Complex.Exp(-s * Period)) / (s * Period);

        var (force, output) = SteadyState(structure, Hz, level);

        Assert.Equal(0, (output / force / expected - 1).Magnitude, 1e-3);
    }

    [Fact]
    public void A_slipping_joint_takes_energy_from_a_mode_with_no_damping_until_it_sticks()
    {
        const double Stiffness = Math.Tau * 20 * Math.Tau * 20, SlipStretch = 0.05 / 2000;
        var structure = Build("""
            simulated.joint = { stiffness_n_per_m = 2000, slip_force_n = 0.05, elements = 1 }
            simulated.mode = [{ frequency_hz = 20, damping_ratio = 0, gains = [1] }]
            """);

        double[] motion =
            [.. Enumerable.Range(0, 5000).Select(tick => Tick(structure, tick == 0 ? 20 : 0) / Stiffness)];

        Assert.InRange(motion[..100].Max(), 5 * SlipStretch, 8 * SlipStretch);
        Assert.Equal(1, (motion[^500..].Max() - motion[^500..].Min()) / 2 / SlipStretch, 0.01);
    }

    [Fact]
    public void Moving_and_reading_allocate_nothing()
    {
        var structure = Build($"simulated.joint.elements = 3\n{Shaken}");
        double sum = Tick(structure, 1) + structure.Force;

        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int tick = 0; tick < 500; tick++)
        {
            sum += Tick(structure, tick % 7) + structure.Force;
        }

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.True(double.IsFinite(sum));
    }

    [Fact]
    public void A_force_sensor_reads_the_force_and_takes_no_gain()
    {
        const string Quiet = "experiment.duration_s = 1\nsimulated.noise_v = 0\n";
        var shaken = Captured.From(Configs.Parse(Quiet + Shaken));
        var structure = Build(Shaken);
        var direct =
            Captured.From(Configs.Parse(Quiet + "sensor = [{ name = 'tip' }, { name = 'cell', role = 'force' }]"));

        Assert.All(shaken["drive"], (drive, tick) =>
        {
            Assert.Equal(structure.Force, shaken["force"][tick], 2e-4);
            Assert.Equal(Tick(structure, drive), shaken["tip"][tick], 2e-4);
        });
        Assert.Equal(direct["drive"], direct["cell"]);
        Assert.Equal(Captured.From(Configs.Parse(Quiet))["response"], direct["tip"]);
    }

    [Fact]
    public void The_tables_are_written_back_as_they_are_read()
    {
        string written = Configs.Parse($"simulated.joint.elements = 3\n{Shaken}").ToToml();

        var again = (SimulatedSettings)Configs.Parse(written).Rig;

        Assert.Equal((new ShakerSettings(0.2, 3000, 20, null), 3), (again.Shaker, again.Joint!.Elements));
        Assert.Equal([2, 1], again.Modes.Select(mode => mode.MassKg));
    }

    [Theory]
    [InlineData("simulated.shaker.mass_kg = -1", "line 1: simulated.shaker.mass_kg must be a number from 0")]
    [InlineData("simulated.joint.element = 1", "Did you mean elements?")]
    [InlineData("simulated.joint.stiffness_n_per_m = 1e12", "can follow only 3.18E+04 Hz at this rate")]
    public void Wrong_settings_are_refused(string toml, string cause) =>
        Assert.Contains(cause, Assert.Throws<SettingsException>(() => Captured.From(Configs.Parse(toml))).Message);

    private static LoadedStructure Build(string toml) => new((SimulatedSettings)Configs.Parse(toml).Rig, Period);

    private static double Tick(LoadedStructure structure, double input)
    {
        structure.Input = input;
        double output = structure.Output(0);
        structure.Advance(Period);
        return output;
    }

    /// <summary>The complex amplitudes under a cosine, over the last of four seconds.</summary>
    private static (Complex Force, Complex Output) SteadyState(LoadedStructure structure, double hz, double level)
    {
        Complex force = 0, output = 0;
        for (int tick = 0; tick < 4000; tick++)
        {
            var turn = Complex.FromPolarCoordinates(1, -Math.Tau * hz * tick * Period);
            double weight = tick < 3000 ? 0 : 2 / 1000.0;
            structure.Input = level * turn.Real;
            force += weight * turn * structure.Force;
            output += weight * turn * Tick(structure, structure.Input);
        }

        return (force, output);
    }
}
