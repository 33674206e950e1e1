using System.Runtime.InteropServices;
using Rig.Acquisition.Devices;
using static Rig.Acquisition.SoundCard.Alsa.LibAsound;

namespace Rig.Acquisition.SoundCard.Alsa;

/// <summary>A sound card as its mixer shows it.</summary>
/// <param name="Device">Its first device, by a name that stays when cards are plugged in in another order.</param>
/// <param name="Description">Its maker's name for it, and its number.</param>
/// <param name="Levels">Each control that has a level in decibels or a switch, such as "Line in +6 dB".</param>
internal sealed record Card(string Device, string Description, IReadOnlyList<string> Levels);

/// <summary>Lists the sound cards. No stream is opened, and no control is changed.</summary>
internal static class Cards
{
    private const int MostCards = 32;
    private const int FirstChannel = 0;

    private delegate int Getter<T>(nint element, int channel, out T value);

    /// <summary>There are none where libasound is missing.</summary>
    public static IReadOnlyList<Card> List() =>
        TryLoad() ? [.. Enumerable.Range(0, MostCards).Select(Describe).OfType<Card>()] : [];

    private static Card? Describe(int number)
    {
        string name = $"hw:{number}";
        if (snd_ctl_open(out nint control, name, 0) is < 0 and int error)
        {
            // ALSA also says "no such file" of a card that it may not open.
            bool isDenied = error == AccessDenied || IsClosedToUser($"/dev/snd/controlC{number}");
            return isDenied ? new($"{name},0", "sound card (no permission)", []) : null;
        }

        nint info = Marshal.AllocHGlobal(snd_ctl_card_info_sizeof());
        var card = snd_ctl_card_info(control, info) < 0 ? null : new Card(
            $"hw:{Text(snd_ctl_card_info_get_id(info))},0",
            $"sound card {number}, {Text(snd_ctl_card_info_get_name(info))}",
            Levels(name));
        Marshal.FreeHGlobal(info);
        _ = snd_ctl_close(control);
        return card;
    }

    private static bool IsClosedToUser(string path) => File.Exists(path) && !DeviceFile.MayUse(path);

    private static List<string> Levels(string name)
    {
        List<string> levels = [];
        if (snd_mixer_open(out nint mixer, 0) < 0)
        {
            return levels;
        }

        if (snd_mixer_attach(mixer, name) == 0 && snd_mixer_selem_register(mixer, 0, 0) == 0
            && snd_mixer_load(mixer) == 0)
        {
            for (nint control = snd_mixer_first_elem(mixer); control != 0; control = snd_mixer_elem_next(control))
            {
                levels.AddRange(Level(
                    control,
                    "out",
                    snd_mixer_selem_has_playback_switch(control) != 0 ? snd_mixer_selem_get_playback_switch : null,
                    snd_mixer_selem_get_playback_dB));
                levels.AddRange(Level(
                    control,
                    "in",
                    snd_mixer_selem_has_capture_switch(control) != 0 ? snd_mixer_selem_get_capture_switch : null,
                    snd_mixer_selem_get_capture_dB));
            }
        }

        _ = snd_mixer_close(mixer);
        return levels;
    }

    private static string[] Level(nint control, string side, Getter<int>? readSwitch, Getter<nint> readLevel)
    {
        bool? isOn = readSwitch is not null && readSwitch(control, FirstChannel, out int on) == 0 ? on != 0 : null;
        string? state = isOn == false ? "muted"
            : readLevel(control, FirstChannel, out nint hundredths) == 0 ? $"{hundredths / 100.0:+0.#;-0.#;0} dB"
            : isOn == true ? "on"
            : null;
        return state is null ? [] : [$"{Text(snd_mixer_selem_get_name(control))} {side} {state}"];
    }
}
