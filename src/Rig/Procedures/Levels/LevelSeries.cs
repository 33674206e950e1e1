using Rig.Acquisition.Capturing;
using Rig.Acquisition.Excitation;
using Rig.Procedures.Conducting;
using Rig.Results;
using static Rig.Procedures.Conducting.Findings;

namespace Rig.Procedures.Levels;

/// <summary>Plays one signal at levels that rise by equal factors, for as long as the sensors have room.</summary>
internal static class LevelSeries
{
    /// <summary>The share of a sensor's room that the last level takes, if the range ends the series.</summary>
    private const double Aim = 0.75;

    /// <summary>A last level that is less than this many times the one before shows nothing new.</summary>
    private const double LeastRise = 1.2;

    public static void Conduct(Conductor run)
    {
        var (config, count) = (run.Config, run.Config.Procedure.Levels);
        double top = config.Excitation.PeakVolts;
        var plan = run.Plan();
        plan.Require(top);
        double lowest = Math.Min(Math.Max(config.Procedure.LowestLevel * top, plan.FaintestVolts), top);
        double before = 0, room = top;
        for (int index = 0; index < count; index++)
        {
            double due = top * Math.Pow(lowest / top, 1 - (index / (count - 1.0))), level = Math.Min(due, room);
            if (level < due && level < LeastRise * before)
            {
                End(run, before);
                return;
            }

            var take = new Take(config, Stimulus.Of(config) with { PeakVolts = level }) { BacksOff = true };
            var capture = run.Play(take, Purpose.Level, $"Level {index + 1} of {count}, at {Volts(level)}");
            run.Amend(step => step with { Used = step.Used && !capture.BackedOff });
            if (level < due || !run.Steps.Steps[^1].Used)
            {
                End(run, level);
                return;
            }

            (before, room) = (level, level * Aim / capture.UsedShare);
        }
    }

    private static void End(Conductor run, double level) => run.Note(log => log with
    {
        Ending = $"The series ended at {Volts(level)}, because {run.Last!.FullestSensor} had no room for more. "
            + "To go higher, lower its gain or raise its abort_v.",
    });
}
