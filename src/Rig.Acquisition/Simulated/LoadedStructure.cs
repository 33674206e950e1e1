using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Simulated;

/// <summary>
/// The modes with a shaker, a joint or both, which couple them. A mode of mass M moves the drive point by q:
/// <code>
/// M·(q'' + 2ζωq' + ω²q) = F − a·J(Σ a·q)      F = coil − m·z'' − c·z' − k·z      z = Σ q
/// </code>
/// J is the joint's force, a the mode's motion across it, and m, c and k are the shaker's. One volt drives the coil
/// with one newton. The classical Runge-Kutta method moves it, in several steps a tick.
/// </summary>
internal sealed class LoadedStructure : IStructure
{
    /// <summary>The fastest motion turns by this many radians a step, which leaves frequencies right to 1e-6.</summary>
    private const double StepRadians = 0.1;

    /// <summary>With more, a run of the usual length would take minutes.</summary>
    private const int MostStepsPerTick = 2000;

    /// <summary>
    /// The coil's Butterworth filter has twice this order. It leaves so little of the DAC's images that the force is
    /// band-limited, as a record with a force sensor says it is.
    /// </summary>
    private const int FilterSections = 4;

    /// <summary>
    /// The filter's usual corner as a share of the rate: above the default band, and below its images.
    /// </summary>
    private const double UsualCorner = 0.3;

    private readonly SimulatedMode[] modes;
    private readonly SensorKind sensor;
    private readonly ShakerSettings shaker;
    private readonly IwanJoint? joint;
    private readonly double[] filterDampings;
    private readonly double corner;
    private readonly double inverseMass;
    private readonly double fastestRate;

    // A value and its rate for each mode, and then for each section of the filter.
    private readonly double[] state;
    private readonly double[] trial;
    private readonly double[] slope;
    private readonly double[] change;

    /// <exception cref="SettingsException">Something moves too fast to be followed at this period.</exception>
    public LoadedStructure(SimulatedSettings settings, double periodSeconds, SimulatedMode[]? asMet = null)
    {
        (modes, sensor) = (asMet ?? [.. settings.Modes], settings.Sensor);
        shaker = settings.Shaker ?? new ShakerSettings(0, 0, 0, null);
        joint = settings.Joint is null ? null : new IwanJoint(settings.Joint);
        int sections = settings.Shaker is null ? 0 : FilterSections;
        filterDampings =
            [.. Enumerable.Range(0, sections).Select(i => Math.Sin((2 * i + 1) * Math.PI / (4 * sections)))];
        corner = sections == 0 ? 0 : Math.Tau * (shaker.FilterHz ?? UsualCorner / periodSeconds);
        inverseMass = modes.Sum(mode => 1 / mode.MassKg);
        int size = 2 * (modes.Length + sections);
        (state, trial, slope, change) = (new double[size], new double[size], new double[size], new double[size]);

        // No eigenvalue exceeds what the stiffest mode, the springs and the damper give together.
        double grip = (settings.Joint?.Stiffness ?? 0) * modes.Sum(mode => mode.AtJoint * mode.AtJoint / mode.MassKg);
        double springs = Math.Sqrt(modes.Max(mode => mode.Omega * mode.Omega) + shaker.Stiffness * inverseMass + grip);
        fastestRate = Math.Max(corner, springs + shaker.Damping * inverseMass);
        if (fastestRate * periodSeconds > MostStepsPerTick * StepRadians)
        {
            throw new SettingsException(
                $"[simulated] has motion at about {fastestRate / Math.Tau:G3} Hz, but with a shaker or a joint it can "
                + $"follow only {MostStepsPerTick * StepRadians / Math.Tau / periodSeconds:G3} Hz at this rate. "
                + "Lower the frequencies, stiffnesses or damping, or raise modal_mass_kg or experiment.rate_hz.");
        }
    }

    public double Input { get; set; }

    public double Force => Differentiate(state);

    public void Advance(double seconds)
    {
        int steps = (int)Math.Ceiling(seconds * fastestRate / StepRadians);
        for (int step = 0; step < steps; step++)
        {
            Step(seconds / steps);
        }
    }

    public double Output(int index)
    {
        Differentiate(state);
        double sum = 0;
        for (int m = 0; m < modes.Length; m++)
        {
            double motion = sensor == SensorKind.Displacement ? state[2 * m] : slope[2 * m + (int)sensor - 1];

            // A gain is for a motion that a steady unit force makes 1.
            sum += modes[m].Gains[index] * modes[m].MassKg * modes[m].Omega * modes[m].Omega * motion;
        }

        return sum;
    }

    private void Step(double seconds)
    {
        ReadOnlySpan<double> weights = [1.0 / 6, 1.0 / 3, 1.0 / 3, 1.0 / 6], reaches = [0.5, 0.5, 1, 0];
        state.CopyTo(trial, 0);
        Array.Clear(change);
        for (int stage = 0; stage < weights.Length; stage++)
        {
            Differentiate(trial);
            for (int i = 0; i < state.Length; i++)
            {
                change[i] += weights[stage] * seconds * slope[i];
                trial[i] = state[i] + reaches[stage] * seconds * slope[i];
            }
        }

        for (int i = 0; i < state.Length; i++)
        {
            state[i] += change[i];
        }

        joint?.MoveTo(AcrossJoint(state));
    }

    /// <summary>Fills <see cref="slope"/> with a state's derivative, and returns the force F in that state.</summary>
    private double Differentiate(double[] at)
    {
        double coil = Input;
        for (int section = 0, i = 2 * modes.Length; i < at.Length; section++, i += 2)
        {
            slope[i] = at[i + 1];
            slope[i + 1] = corner * (corner * (coil - at[i]) - 2 * filterDampings[section] * at[i + 1]);
            coil = at[i];
        }

        double friction = joint?.ForceAt(AcrossJoint(at)) ?? 0, load = 0;
        for (int m = 0; m < modes.Length; m++)
        {
            var mode = modes[m];
            double position = at[2 * m], velocity = at[2 * m + 1];
            double unforced = -mode.Omega * (mode.Omega * position + 2 * mode.DampingRatio * velocity)
                - mode.AtJoint * friction / mode.MassKg;
            (slope[2 * m], slope[2 * m + 1]) = (velocity, unforced);
            load += shaker.MassKg * unforced + shaker.Damping * velocity + shaker.Stiffness * position;
        }

        // The armature's inertia takes its share of the force that accelerates it, so F is on both sides.
        double force = (coil - load) / (1 + shaker.MassKg * inverseMass);
        for (int m = 0; m < modes.Length; m++)
        {
            slope[2 * m + 1] += force / modes[m].MassKg;
        }

        return force;
    }

    private double AcrossJoint(double[] at)
    {
        double sum = 0;
        for (int m = 0; m < modes.Length; m++)
        {
            sum += modes[m].AtJoint * at[2 * m];
        }

        return sum;
    }
}
