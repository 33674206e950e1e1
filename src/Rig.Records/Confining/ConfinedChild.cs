namespace Rig.Records.Confining;

/// <summary>The child's side of <see cref="Confinement"/>.</summary>
internal static class ConfinedChild
{
    /// <summary>The status with which the child ends itself, as timeout(1) has it.</summary>
    public const int OutOfTime = 124;

    private static readonly TimeSpan WatchInterval = TimeSpan.FromSeconds(0.1);

    /// <summary>Reads the file that a request names, writes the answer, and gives the process's status.</summary>
    public static int Serve(IConfinedReader reader, Stream requests, Stream answers)
    {
        using var buffered = new BufferedStream(answers);
        Wire.WriteAnswer(buffered, () =>
        {
            var (options, seconds, file) = Wire.ReadRequest(requests);
            new Thread(() => EndAfter(seconds)) { IsBackground = true }.Start();
            return Read(reader, file, options);
        });
        return 0;
    }

    /// <summary>Turns whatever a library throws at a damaged file into a message.</summary>
    public static Recording Read(IConfinedReader reader, Stream stream, ReadOptions options)
    {
        try
        {
            return reader.Read(stream, options);
        }
        catch (Exception error) when (error is not RecordException)
        {
            var cause = error.GetBaseException();
            throw new RecordException(
                cause is OutOfMemoryException
                    ? "it needs more memory than a file of its size may take here. It is damaged, or too large."
                    : $"it is cut short or damaged, or uses a part of {reader.Name}'s format that Rig does not read. "
                        + $"Copy or save it again. ({ChannelNames.Printable(cause.Message)})",
                error);
        }
    }

    /// <summary>
    /// Counts processor time, so that a busy machine fails no sound file. It holds if the parent dies, too.
    /// </summary>
    private static void EndAfter(double seconds)
    {
        while (Environment.CpuUsage.TotalTime.TotalSeconds < seconds)
        {
            Thread.Sleep(WatchInterval);
        }

        Environment.Exit(OutOfTime);
    }
}
