<script setup lang="ts">
import { Check, CheckCheck } from '@lucide/vue'
import { computed, onBeforeUnmount, watch } from 'vue'
import { acknowledgeAlarm, type Episode } from '@shared/api/alarms'
import { localSecond, NO_VALUE } from '@shared/util/format'
import { call, reachable } from '../../host/workbench'
import { ALARM_SIGNS, alarms } from '../../state/alarms'
import { soundBlocked, soundMissed, wake } from '../../state/sound'
import { setSounding } from './alarm-sound'
import MuteControl from './MuteControl.vue'

const episodes = computed(() =>
  alarms.value.alarms
    .flatMap(({ rule, episode, missed, valueText }) =>
      missed.concat(episode ?? []).map((one) => ({ ...one, rule, valueText })),
    )
    .sort(
      (one, other) =>
        Number(other.active) - Number(one.active) || Number(one.acknowledged) - Number(other.acknowledged),
    ),
)
const clock = (ms: number): string => localSecond(ms).split(' ')[1]

function course({ startedAtMs, ending, worst, condition }: Episode): string {
  if (!ending) return `since ${clock(startedAtMs)}`
  const until = ending.isRecovery ? 'to' : 'until last watched at'
  const extreme = worst ? `, ${condition === 'high' ? 'highest' : 'lowest'} ${worst}` : ''
  return `${clock(startedAtMs)} ${until} ${clock(ending.atMs)}${extreme}`
}

const detail = (episode: (typeof episodes.value)[number]): string =>
  `${course(episode)}${episode.valueText === NO_VALUE ? '' : `, now ${episode.valueText}`} (${episode.rule.origin})`

const urgent = computed(() => episodes.value.some(({ active, acknowledged }) => active && !acknowledged))
// While the workbench is unreachable, the alarm could not be acknowledged.
const sounding = computed(() => alarms.value.sounding && reachable.value)
watch(sounding, setSounding, { immediate: true })
onBeforeUnmount(() => setSounding(false))
</script>

<template>
  <section v-if="episodes.length > 0" class="banner row" :class="{ urgent }" aria-label="Raised alarms">
    <div class="episodes grow">
      <div v-for="episode in episodes" :key="`${episode.rule.id} ${episode.condition}`" class="episode row">
        <strong class="sign" :class="{ flashing: episode.active && !episode.acknowledged, ended: !episode.active }">
          {{ episode.active ? ALARM_SIGNS[episode.condition] : episode.ending?.isRecovery ? '○ ENDED' : '○ EARLIER' }}
        </strong>
        <span class="clip" role="alert">{{ episode.message }}</span>
        <small class="clip grow" :title="detail(episode)">
          {{ detail(episode) }}
        </small>
        <small v-if="episode.acknowledged">✓ Acknowledged</small>
        <button v-else @click="call(acknowledgeAlarm, { id: episode.rule.id, condition: episode.condition })">
          <Check />Acknowledge
        </button>
      </div>
    </div>
    <div class="row">
      <button v-if="sounding && soundBlocked" class="primary" @click="wake">Allow sound</button>
      <button
        v-if="episodes.filter(({ acknowledged }) => !acknowledged).length > 1"
        @click="call(acknowledgeAlarm, {})"
      >
        <CheckCheck />Acknowledge all
      </button>
      <MuteControl :minutes="[2]" />
    </div>
  </section>
  <div v-if="soundMissed && soundBlocked && !sounding" class="notice warning row" role="alert">
    <span class="grow">The browser has blocked a chime, since the page has not been clicked.</span>
    <button class="primary" @click="wake">Allow sound</button>
  </div>
</template>

<style scoped>
.banner {
  --sign: var(--warning);
  flex: none;
  padding: 2px 10px;
  border-bottom: 1px solid var(--sign);
  background: color-mix(in srgb, var(--sign) 14%, var(--surface));
}
.urgent {
  --sign: var(--danger);
}
.episodes {
  max-height: 90px;
  overflow-y: auto;
}
.episode {
  gap: 10px;
  height: 30px;
  padding-right: 2px;
}
.sign {
  flex: none;
  min-width: 104px;
  padding: 1px 8px;
  border: 2px solid var(--sign);
  border-radius: 4px;
  text-align: center;
}
.ended {
  border-style: dashed;
}
.flashing {
  background: var(--sign);
  color: var(--surface);
}
@media (prefers-reduced-motion: no-preference) {
  .flashing {
    animation: flash 1s steps(1) infinite;
  }
}
@keyframes flash {
  60% {
    background: none;
    color: var(--text);
  }
}
</style>
