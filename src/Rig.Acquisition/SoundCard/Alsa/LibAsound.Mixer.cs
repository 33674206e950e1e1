using System.Runtime.InteropServices;

namespace Rig.Acquisition.SoundCard.Alsa;

/// <summary>The calls for a card's name and its mixer's controls.</summary>
internal static partial class LibAsound
{
    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int snd_ctl_open(out nint control, string name, int mode);

    [LibraryImport(Name)]
    public static partial int snd_ctl_close(nint control);

    [LibraryImport(Name)]
    public static partial nint snd_ctl_card_info_sizeof();

    [LibraryImport(Name)]
    public static partial int snd_ctl_card_info(nint control, nint info);

    [LibraryImport(Name)]
    public static partial nint snd_ctl_card_info_get_id(nint info);

    [LibraryImport(Name)]
    public static partial nint snd_ctl_card_info_get_name(nint info);

    [LibraryImport(Name)]
    public static partial int snd_mixer_open(out nint mixer, int mode);

    [LibraryImport(Name)]
    public static partial int snd_mixer_close(nint mixer);

    [LibraryImport(Name, StringMarshalling = StringMarshalling.Utf8)]
    public static partial int snd_mixer_attach(nint mixer, string name);

    [LibraryImport(Name)]
    public static partial int snd_mixer_selem_register(nint mixer, nint options, nint kind);

    [LibraryImport(Name)]
    public static partial int snd_mixer_load(nint mixer);

    [LibraryImport(Name)]
    public static partial nint snd_mixer_first_elem(nint mixer);

    [LibraryImport(Name)]
    public static partial nint snd_mixer_elem_next(nint element);

    [LibraryImport(Name)]
    public static partial nint snd_mixer_selem_get_name(nint element);

    [LibraryImport(Name)]
    public static partial int snd_mixer_selem_has_playback_switch(nint element);

    [LibraryImport(Name)]
    public static partial int snd_mixer_selem_has_capture_switch(nint element);

    [LibraryImport(Name)]
    public static partial int snd_mixer_selem_get_playback_switch(nint element, int channel, out int on);

    [LibraryImport(Name)]
    public static partial int snd_mixer_selem_get_capture_switch(nint element, int channel, out int on);

    [LibraryImport(Name)]
    public static partial int snd_mixer_selem_get_playback_dB(nint element, int channel, out nint hundredths);

    [LibraryImport(Name)]
    public static partial int snd_mixer_selem_get_capture_dB(nint element, int channel, out nint hundredths);
}
