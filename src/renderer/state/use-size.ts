import { onBeforeUnmount, onMounted, reactive, type Ref } from 'vue'

/** An element's inner size, kept up to date. */
export function useSize(element: Readonly<Ref<HTMLElement | null>>): {
  readonly width: number
  readonly height: number
} {
  const size = reactive({ width: 0, height: 0 })
  const measure = (): unknown =>
    Object.assign(size, { width: element.value?.clientWidth ?? 0, height: element.value?.clientHeight ?? 0 })
  // Waiting a frame keeps a resize that changes the layout from looping inside the observer.
  const observer = new ResizeObserver(() => requestAnimationFrame(measure))
  onMounted(() => {
    measure()
    if (element.value) observer.observe(element.value)
  })
  onBeforeUnmount(() => observer.disconnect())
  return size
}
