using System.Diagnostics;
using System.Globalization;
using System.Text.Json;
using Rig.Identification;
using Rig.Identification.Tests.Study;

namespace Rig.Benchmarks.Speed;

/// <summary>A record, and what is known of it.</summary>
internal sealed record Work(Measurement Measurement, int Modes, Sensor Sensor, string Hold);

/// <summary>Runs each estimator on a record as its user would: in a process of its own, from a CSV file.</summary>
internal sealed class Contestants(string program, string folder)
{
    public (double Identify, double Process, double Megabytes) Rig(Work work)
    {
        var measurement = work.Measurement;
        double[][] channels = [.. measurement.Inputs, .. measurement.Outputs];
        var rows = channels[0].Select((_, n) => string.Join(
            ',', channels.Select(channel => channel[n]).Prepend(n / Specimen.Rate).Select(value => $"{value:G10}")));
        File.WriteAllLines(
            Path.Combine(folder, "record.csv"),
                rows.Prepend("t," + string.Join(',', channels.Select((_, c) => $"c{c}"))));
        var started = Stopwatch.GetTimestamp();
        using var result = JsonDocument.Parse(Output(
            "/usr/bin/time", "-f", "%M", "-o", "peak", program, "identify", "record.csv", "--json", "--hold", work.Hold,
            "--sensor", work.Sensor.ToString().ToLowerInvariant(),
            "--input", string.Join(',', measurement.Inputs.Select((_, i) => $"c{i}"))));
        var process = Stopwatch.GetElapsedTime(started).TotalSeconds;
        if (result.RootElement.GetProperty("modes").GetArrayLength() != work.Modes)
        {
            throw new InvalidOperationException("The program found the wrong number of modes, so its time means nothing.");
        }

        var kibibytes = Number(File.ReadAllText(Path.Combine(folder, "peak")));
        return (result.RootElement.GetProperty("identifySeconds").GetDouble(), process, kibibytes * 1024 / 1e6);
    }

    /// <summary>
    /// The seconds that the fit alone takes on the file that <see cref="Rig"/> last wrote. A trace of noise keeps a
    /// multisine's matrices regular.
    /// </summary>
    public double Moen4(Work work) => Number(Output("octave-cli", "--quiet", "--norc", "--no-history", "--eval", $"""
        pkg load control
        table = dlmread('record.csv', ',', 1, 0);
        randn('seed', 1);
        record = iddata(table(:, 3) / std(table(:, 3)), table(:, 2) + 1e-4 * randn(rows(table), 1), 1);
        began = tic;
        fitted = moen4(record, {2 * work.Modes}, 's', 100);
        disp(toc(began))
        """));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);

    private string Output(string command, params string[] arguments)
    {
        using var process = Process.Start(new ProcessStartInfo(command, arguments) { WorkingDirectory = folder, RedirectStandardOutput = true, RedirectStandardError = true })!;
        var errors = process.StandardError.ReadToEndAsync();
        var output = process.StandardOutput.ReadToEnd();
        process.WaitForExit();
        return process.ExitCode == 0 ? output : throw new InvalidOperationException($"{command} failed: {errors.Result}");
    }
}
