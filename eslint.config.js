export { default } from '@influx-orm/config/eslint'
