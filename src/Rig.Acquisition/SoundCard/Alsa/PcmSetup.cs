using System.Runtime.InteropServices;
using Rig.Acquisition.Devices;
using Rig.Acquisition.Settings;
using static Rig.Acquisition.SoundCard.Alsa.LibAsound;

namespace Rig.Acquisition.SoundCard.Alsa;

/// <summary>What a config asks of one direction of a card.</summary>
internal sealed record PcmRequest(string Device, bool IsPlayback, int RateHz, int HighestChannel, double BufferSeconds)
{
    public string Side => IsPlayback ? "output" : "input";
}

/// <summary>
/// Agrees on a format, a rate and buffers with a device that has been opened, and finds out what it is.
/// </summary>
internal sealed class PcmSetup(nint pcm, PcmRequest request)
{
    private const int HardwareType = 0;
    private const int InterleavedAccess = 3;

    // Each period's readings are checked against the abort levels as it ends.
    private const double PeriodSeconds = 0.01;

    // No converter has this rate, so a device that takes it is resampling.
    private const int OddRateHz = 47_917;

    private static readonly int[] UsualRatesHz = [8000, 16_000, 32_000, 44_100, 48_000, 88_200, 96_000, 192_000];

    // How ALSA's own description of a device names the plugins that mix channels or join cards.
    private static readonly string[] MixingPlugins = ["Route conversion PCM", "Multi PCM"];

    private readonly byte[] choices = new byte[snd_pcm_hw_params_sizeof()];

    /// <param name="opensAgain">Whether the device can be opened a second time, as only a shared one can.</param>
    public (SampleFormat Format, PcmShape Shape) Apply(Func<bool> opensAgain)
    {
        Check(snd_pcm_hw_params_any(pcm, choices));
        bool isHardware = snd_pcm_type(pcm) == HardwareType;
        bool resamples = !isHardware && Offers(OddRateHz);
        Check(snd_pcm_hw_params_set_access(pcm, choices, InterleavedAccess));
        ChooseRate();
        int channels = ChooseChannels();
        var format = SampleFormat.All.FirstOrDefault(one => snd_pcm_hw_params_set_format(pcm, choices, one.Code) == 0)
            ?? throw new RigException(
                $"The {request.Side} of {request.Device} has no format of 16 to 32 bit integers.");

        nint period = (nint)(PeriodSeconds * request.RateHz), buffer = (nint)(request.BufferSeconds * request.RateHz);
        Check(snd_pcm_hw_params_set_period_size_near(pcm, choices, ref period, 0));
        Check(snd_pcm_hw_params_set_buffer_size_near(pcm, choices, ref buffer));
        Check(snd_pcm_hw_params(pcm, choices));
        StopAtAnXrun(buffer);
        return (format, new PcmShape(request.Device, channels, format.Bits, (int)period)
        {
            Card = CardNumber(),
            Resamples = resamples,
            Mixes = !isHardware && (MixingPlugins.Any(Description().Contains) || opensAgain()),
        });
    }

    private bool Offers(int rateHz) => snd_pcm_hw_params_test_rate(pcm, choices, rateHz, 0) == 0;

    private void ChooseRate()
    {
        if (!Offers(request.RateHz))
        {
            throw new SettingsException(
                $"sound-card.rate_hz is {request.RateHz}, which the {request.Side} of {request.Device} does not have. "
                + $"Of the usual rates it has: {string.Join(", ", UsualRatesHz.Where(Offers))}.");
        }

        Check(snd_pcm_hw_params_set_rate(pcm, choices, request.RateHz, 0));
    }

    // Many cards work only with all their channels, so the fewest that include the wanted one may be many more.
    private int ChooseChannels()
    {
        Check(snd_pcm_hw_params_get_channels_max(choices, out int most));
        if (request.HighestChannel >= most)
        {
            throw new SettingsException(
                $"{(request.IsPlayback ? "sound-card.output_channel" : "A sensor's channel")} is "
                + $"{request.HighestChannel}, but {request.Device} has only the {request.Side}s 0 to {most - 1}.");
        }

        int channels = request.HighestChannel + 1;
        Check(snd_pcm_hw_params_set_channels_min(pcm, choices, ref channels));
        Check(snd_pcm_hw_params_set_channels_first(pcm, choices, out channels));
        return channels;
    }

    /// <summary>
    /// The stream starts only when told to, and stops when it is not served. What has been played is overwritten with
    /// silence, so that the card cannot repeat it in the moment before it stops.
    /// </summary>
    private void StopAtAnXrun(nint bufferFrames)
    {
        byte[] software = new byte[snd_pcm_sw_params_sizeof()];
        Check(snd_pcm_sw_params_current(pcm, software));
        Check(snd_pcm_sw_params_get_boundary(software, out nint boundary));
        Check(snd_pcm_sw_params_set_start_threshold(pcm, software, boundary));
        Check(snd_pcm_sw_params_set_stop_threshold(pcm, software, bufferFrames));
        Check(snd_pcm_sw_params_set_silence_size(pcm, software, request.IsPlayback ? boundary : 0));
        Check(snd_pcm_sw_params(pcm, software));
    }

    private int? CardNumber()
    {
        byte[] info = new byte[snd_pcm_info_sizeof()];
        return snd_pcm_info(pcm, info) == 0 && snd_pcm_info_get_card(info) is >= 0 and int card ? card : null;
    }

    private string Description()
    {
        Check(snd_output_buffer_open(out nint output));
        _ = snd_pcm_dump(pcm, output);
        int length = (int)snd_output_buffer_string(output, out nint text);
        string description = length == 0 ? "" : Marshal.PtrToStringUTF8(text, length);
        _ = snd_output_close(output);
        return description;
    }

    private void Check(int result)
    {
        if (result < 0)
        {
            throw new RigException($"The {request.Side} of {request.Device} cannot be set up: {Explain(result)}.");
        }
    }
}
