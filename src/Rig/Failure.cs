using Rig.Acquisition.Devices;
using Rig.Acquisition.Settings;
using Rig.Identification;
using Rig.Records;

namespace Rig;

/// <summary>What a user is told about an exception, and the status that the program ends with.</summary>
internal sealed record Failure(string Message, int Status)
{
    public static Failure Of(Exception error) => error switch
    {
        AggregateException { InnerException: { } first } => Of(first),
        UsageException or SettingsException or RecordException or IdentificationException => new(error.Message, ExitStatus.WrongCall),
        IOException or UnauthorizedAccessException => new(error.Message, ExitStatus.WrongCall),
        RigException => new(error.Message, ExitStatus.Failed),
        OperationCanceledException => new("Stopped.", ExitStatus.Failed),
        OutOfMemoryException => new("There is not enough memory. Use fewer channels, or a shorter stretch with --from and --to.", ExitStatus.Failed),
        _ => new($"This is a fault in Rig: {error.GetType().Name}: {error.Message} Add --verbose to log where it happened.", ExitStatus.Failed),
    };
}
