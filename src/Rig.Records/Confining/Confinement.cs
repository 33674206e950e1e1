using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;

namespace Rig.Records.Confining;

/// <summary>
/// Runs a reader in a child process with bounded memory and processor time. A damaged file can send a library round a
/// loop, or overflow its stack, which no thread survives. Then only the child ends, and a daemon carries on.
/// </summary>
/// <param name="reader">What runs in the child.</param>
/// <param name="command">Gives the words that start this program, or null to read in this process.</param>
internal sealed class Confinement(IConfinedReader reader, Func<string[]?> command) : IFormatReader
{
    /// <summary>The first argument of the child.</summary>
    public const string Verb = "--confined-reader";

    /// <summary>Enough for the runtime to start, and for the largest file that is allowed to be mostly zeros.</summary>
    private const double LeastSeconds = 5;

    private const long LeastHeapBytes = 384 << 20;

    /// <summary>The most values that a byte may unpack to, as doubles and once more as they were stored.</summary>
    private const long HeapBytesPerByte = 1024;

    /// <summary>The parent needs room for the same samples, and a capture may be running.</summary>
    private const int ShareOfMemory = 3;

    /// <summary>So that many uploads together take no more than one.</summary>
    private static readonly Lock OneAtATime = new();

    private static string[]? thisProgram;

    public IConfinedReader Reader => reader;

    public static Confinement Of(IConfinedReader reader) => new(reader, () => thisProgram);

    /// <summary>Says that this program, when its first argument is <see cref="Verb"/>, acts as the child.</summary>
    public static void UseThisProgram() => thisProgram = Environment.ProcessPath switch
    {
        null => null,
        var host when Path.GetFileNameWithoutExtension(host) == "dotnet" => [host, Environment.GetCommandLineArgs()[0]],
        var program => [program],
    };

    public bool Recognises(ReadOnlySpan<byte> head) => reader.Recognises(head);

    public Recording Read(Stream stream, ReadOptions options)
    {
        if (command() is not [var program, .. var words])
        {
            return ConfinedChild.Read(reader, stream, options);
        }

        var heap = Math.Min(
            LeastHeapBytes + HeapBytesPerByte * stream.Length,
            GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / ShareOfMemory);
        var start = new ProcessStartInfo(program, [.. words, Verb, reader.Name])
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            Environment = { ["DOTNET_GCHeapHardLimit"] = heap.ToString("X", CultureInfo.InvariantCulture) },
        };
        lock (OneAtATime)
        {
            using var child = Start(start);
            return Ask(child, stream, options);
        }
    }

    private Process Start(ProcessStartInfo start)
    {
        try
        {
            return Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw new RecordException($"Rig could not start its {reader.Name} reader: {error.Message}", error);
        }
    }

    private Recording Ask(Process child, Stream stream, ReadOptions options)
    {
        // What the runtime prints as it dies is a stack trace, and of no use to a user.
        child.BeginErrorReadLine();
        var seconds = LeastSeconds + reader.SecondsPerMegabyte * stream.Length / 1e6;
        try
        {
            using (var request = child.StandardInput.BaseStream)
            {
                Wire.WriteRequest(request, options, seconds, stream);
            }

            return Wire.ReadAnswer(new BufferedStream(child.StandardOutput.BaseStream));
        }
        catch (IOException error)
        {
            child.WaitForExit();
            var sign = child.ExitCode == ConfinedChild.OutOfTime
                ? $"reading it was stopped after {seconds:F0} s, which is the limit for its size"
                : "its parts refer to each other without end, or do not fit in memory";
            throw new RecordException($"it seems to be a damaged {reader.Name} file: {sign}. Copy or save it again.",
                error);
        }
        finally
        {
            child.Kill();
            child.WaitForExit();
        }
    }
}
