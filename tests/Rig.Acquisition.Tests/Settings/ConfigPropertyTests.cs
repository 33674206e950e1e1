using CsCheck;
using Rig.Acquisition.Configuration;
using Rig.Acquisition.Excitation;
using Rig.Acquisition.Settings;

namespace Rig.Acquisition.Tests.Settings;

public sealed class ConfigPropertyTests
{
    private static readonly string[] Example = Config.Default.ToToml().Split('\n');

    private static readonly Gen<string> Valid = Gen.Select(
        Gen.Double[50, 5000],
        Gen.Double[1, 2],
        Gen.Double[0.01, 9],
        Gen.Int[0, int.MaxValue],
        Gen.OneOf(
            "kind = 'noise'",
            "kind = 'noise'\ndistribution = 'binary'\nband_hz = [0, 9]",
            "kind = 'noise'\nband_hz = [3, 9]",
            "phases = 'schroeder'",
            "tones_hz = [8, 17]"),
        Gen.String[Gen.Char["ab \"\\'#=[]µ€"], 0, 12],
        Gen.Int[1, 8],
        (rate, duration, limit, seed, kind, name, sensors) =>
            $"[experiment]\nrate_hz = {rate}\nduration_s = {duration}\n[drive]\nlimit_v = {limit}\nname = "
            + $"{TomlText.Quote("x" + name)}\n" +
            $"[excitation]\nseed = {seed}\npeak_v = "
            + $"{limit}\n{kind}\n{string.Concat(Enumerable.Repeat("[[sensor]]\n", sensors))}");

    private static Gen<int> LinesWithKeys => Gen.Int[0, Example.Length - 1].Where(line => Example[line].Contains('='));

    [Fact]
    public void What_is_written_back_reads_back_the_same_and_plays_the_same_within_the_limit() =>
        Seeded.Check(Valid, 100, toml =>
        {
            var config = Configs.Parse(toml);
            var again = Configs.Parse(config.ToToml());
            double[] volts = ExcitationPreview.Of(config).Volts;

            Assert.Equal(config.ToToml(), again.ToToml());
            Assert.Equal(volts, ExcitationPreview.Of(again).Volts);
            Assert.InRange(volts.Max(Math.Abs), 1e-6, config.Drive.LimitVolts);
        });

    [Fact]
    public void A_damaged_file_is_accepted_or_refused_with_a_clean_message()
    {
        string text = File.ReadAllText(Configs.Shipped("config/simulated.toml"));
        var edits = Gen.Select(
            Gen.Int[0, text.Length - 40],
            Gen.Int[0, 6],
            Gen.String[Gen.Char["[]{}=.,\"'\\#\n-+e019 _ux\0\u001b\ud800"], 0, 4]).Array[1, 4];

        Seeded.Check(
            edits,
            1500,
            changes => AcceptedOrRefused(
                changes.Aggregate(
                    text, (toml, edit) => toml.Remove(edit.Item1, edit.Item2).Insert(edit.Item1, edit.Item3))));
    }

    [Fact]
    public void Any_values_for_any_keys_are_refused_or_can_be_played()
    {
        var value = Gen.OneOf(
            "0", "-1", "1", "2", "0.1", "1e-6", "1e6", "86400", "inf", "1e308",
            "[]", "[0, 1e-6]", "[0, 1e6]", "[1e-6, 499.99]", "[[1]]", "{}", "true", "'noise'");

        Seeded.Check(Gen.Select(Gen.Int[0, Example.Length - 1], value).Array[1, 3], 1000, changes =>
        {
            string[] lines = [.. Example];
            foreach (var (line, text) in changes.Where(change => Example[change.Item1].Contains('=')))
            {
                lines[line] = $"{lines[line].Split('=')[0]}= {text}";
            }

            if (AcceptedOrRefused(string.Join('\n', lines)) is { Excitation.PeriodTicks: < 10_000 } config)
            {
                double[] volts = new double[100];
                new Drive(config, 0).Read(volts);
                Assert.All(volts, one => Assert.True(Math.Abs(one) <= config.Drive.LimitVolts));
            }
        });
    }

    [Fact]
    public void A_key_with_one_letter_doubled_is_named_with_its_line_and_its_right_spelling() =>
        Seeded.Check(Gen.Select(LinesWithKeys, Gen.Int[0, 2]), 150, pair =>
        {
            var (line, at) = pair;
            string[] lines = [.. Example];
            lines[line] = lines[line].Insert(at, $"{lines[line][at]}");

            string message = Assert.Throws<SettingsException>(() => Configs.Parse(string.Join('\n', lines))).Message;

            Assert.StartsWith($"test.toml, line {line + 1}: unknown key", message);
            Assert.EndsWith($"Did you mean {Example[line].Split(' ')[0]}?", message);
        });

    private static Config? AcceptedOrRefused(string toml)
    {
        try
        {
            return Configs.Parse(toml);
        }
        catch (SettingsException error)
        {
            Assert.StartsWith("test.toml", error.Message);
            Assert.DoesNotContain(error.Message, char.IsControl);
            return null;
        }
    }
}
