using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Settings;
using Rig.Identification;
using Rig.Identification.Designing;
using Rig.Procedures.Conducting;
using Rig.Records;
using Rig.Results;

namespace Rig.Procedures.Precision;

/// <summary>What one step really put into the structure.</summary>
/// <param name="DriveVolts">The drive.</param>
/// <param name="Force">The force, in its unit, if a sensor measures it.</param>
internal sealed record Played(double[] DriveVolts, double[]? Force)
{
    public static Played Load(Conductor run, Step step)
    {
        var channels = RecordingFile.Read(run.Folder.PathOf(step.File)).Channels;
        double[] SamplesOf(ChannelSettings own) => channels.First(channel => channel.Name == own.Name).Samples;
        var drive = run.Config.Drive;
        return new(
            Array.ConvertAll(SamplesOf(drive), value => value / drive.UnitsPerVolt),
            run.Config.Sensors.Where(sensor => sensor.Role == SensorRole.Force).Select(SamplesOf).FirstOrDefault());
    }

    /// <summary>How the sensors answer the drive. This step must have excited the whole band.</summary>
    public Reach ReachOf(ModalModel model, Config config, RigPlan plan)
    {
        double[] Rooms(SensorRole role) =>
        [
            .. config.Sensors.Where(sensor => sensor.Role == role)
                .Select(sensor => Headroom.Volts(sensor, plan.SensorRange) * Math.Abs(sensor.UnitsPerVolt)),
        ];
        double[] outputs = Rooms(SensorRole.Response);
        return Force is null
            ? new(model, config.Drive.UnitsPerVolt, outputs)
            : new(model, new(DriveVolts, Force, plan.PeriodSeconds), Rooms(SensorRole.Force)[0], outputs);
    }
}
