using System.Text.Json;
using System.Text.Json.Nodes;
using Rig.Acquisition;
using Rig.Acquisition.Capturing;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Devices;
using Rig.Procedures;
using Rig.Procedures.Watching;
using Rig.Records;
using Rig.Results;
using Rig.Runs;

namespace Rig.Tests.Procedures;

/// <summary>Gives each test a folder for one run, and ways to make that run.</summary>
public abstract class ProcedureTest : IDisposable
{
    private protected Scratch Scratch { get; } = new();

    private protected RunFolder Folder => new(Scratch.PathOf("run"));

    private protected IReadOnlyList<Step> Steps => StepLog.Read(Folder)!.Steps;

    public void Dispose()
    {
        Scratch.Dispose();
        GC.SuppressFinalize(this);
    }

    private protected static ResultDocument Read(Cli call) => call.Json.Deserialize(ResultJson.Document)!;

    /// <summary>Checks that the modes are these, each within four of its error bars.</summary>
    private protected static void AssertFinds(
        IReadOnlyList<ModeEntry> modes, params (double Hz, double Damping)[] truth)
    {
        Assert.Equal(truth.Length, modes.Count);
        Assert.All(modes.Zip(truth), pair =>
        {
            Assert.Equal(pair.Second.Hz, pair.First.FrequencyHz, 4 * pair.First.FrequencyStdHz);
            Assert.Equal(pair.Second.Damping, pair.First.DampingRatio, 4 * pair.First.DampingStd);
        });
    }

    private protected Cli Call(string toml, params string[] flags) =>
        Cli.Run(["run", Scratch.Write("rig.toml", toml), "--out", Folder.Location, .. flags]);

    private protected ResultDocument Run(string toml, params string[] flags) => Read(Call(toml, [.. flags, "--json"]));

    private protected ResultDocument Replay() => Read(Cli.Run("identify", Folder.Location, "--json"));

    /// <summary>Conducts a run whose every announcement goes to a person, who may give orders or stop it.</summary>
    private protected CaptureResult Conduct(string toml, Action<string, HammerDesk, CancellationTokenSource> person)
    {
        var config = Config.Parse(toml, "the test");
        using var stop = new CancellationTokenSource();
        using var bench = Bench.Claim(config);
        RunWatch? watch = null;
        using (watch = new RunWatch(config, text => person(text, watch!.Desk!, stop)))
        {
            return Procedure.Conduct(bench, config, RunFolder.CreateAt(Folder.Location), watch, null, stop.Token);
        }
    }

    /// <summary>Conducts a run on a rig that the test has wired up.</summary>
    private protected CaptureResult Conduct(Config config, IRig rig)
    {
        using var session = new Session(_ => rig);
        using var watch = new RunWatch(config);
        var folder = RunFolder.CreateAt(Folder.Location);
        return Procedure.Conduct(new(config, session, folder, watch, TestContext.Current.CancellationToken), null);
    }

    private protected void AssertReplaysTheSame()
    {
        static string Untimed(string json)
        {
            var document = JsonNode.Parse(json)!.AsObject();
            Assert.True(document.Remove("identifySeconds"));
            return document.ToJsonString();
        }

        Assert.Equal(
            Untimed(File.ReadAllText(Folder.ResultPath)), Untimed(Cli.Run("identify", Folder.Location, "--json").Out));
    }

    private protected double[] Samples(string file, string channel) =>
        RecordingFile.Read(Folder.PathOf(file)).Channels.Single(one => one.Name == channel).Samples;
}
